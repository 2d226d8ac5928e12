'use strict';

/**
 * Drags a part, or on a board a track or via, which the engine shows with all that it pushes.
 * @implements {Tool}
 */
class MoveTool {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.hint = 'Drag a part, track or via. R turns a part, and H by half. Its wires follow.';
        /** @type {{shape: Shape, from: Place, to: Place, turns: number}|null} */
        this.held = null;
        /** @type {Probe|null} */
        this.probe = null;
        this.check = app.errand(async () => {
            const {held} = this;
            if (!held) return;
            const probe = await app.source.call('drag', this.dragOf(held));
            if (held !== this.held) return;
            this.probe = probe;
            probe.refusal ? app.fail(new Refusal(probe.refusal, probe.at)) : app.say(probe.note);
        });
    }

    /** @param {{shape: Shape, from: Place, to: Place}} held @returns {Drag} */
    dragOf({shape, from, to}) { return {key: shape[4], from, to, shove: this.app.shoves.checked}; }

    /** @param {Place} place */
    async grab(place) {
        const {app} = this;
        const onBoard = app.state.kind === 'board';
        const top = await app.picture.pick(place, shape => shape[0] < KIND.part);
        const shape =
            top && onBoard && isWiring(top) ? top : await app.picture.pick(place, shape => shape[0] === KIND.part);
        app.selection.clear();
        if (shape) app.selection.add(shape);
        this.held = shape && {shape, from: place, to: place, turns: 0};
        return shape !== null || (!onBoard && app.state.whyPartsStay !== '');
    }

    /** @param {Place} place */
    async click(place) {
        if (!this.held || this.held.turns % 4 !== 0) return this.drop(place);
        this.cancel();
    }

    /** @param {Place} place */
    hover(place) {
        if (!this.held) return;
        this.held.to = place;
        if (isWiring(this.held.shape)) this.check.now();
        this.app.stage.redraw();
    }

    /** @param {KeyboardEvent} event */
    key(event) {
        /** @type {Record<string, number>} */
        const turns = {R: 1, 'Shift+R': 3, H: 2};
        const turn = turns[keyName(event)];
        if (!this.held || !turn) return false;
        this.held.turns += turn;
        this.app.stage.redraw();
        return true;
    }

    /** @param {Place} to */
    async drop(to) {
        if (!this.held && this.app.state.whyPartsStay) throw new Refusal(this.app.state.whyPartsStay);
        if (!this.held) return;
        const {shape, from, turns} = this.held;
        this.cancel();
        if (isWiring(shape)) {
            this.app.selection.clear();
            return this.app.change('edit', {op: 'drag', ...this.dragOf({shape, from, to})});
        }
        this.app.say('The wires are following…');
        await this.app.change('edit', {op: 'move', part: shape[4], by: [to[0] - from[0], to[1] - from[1]], turns});
    }

    cancel() {
        const held = this.held !== null;
        this.held = this.probe = null;
        return held;
    }

    /** @param {Pen} pen @param {Camera} camera */
    paint(pen, camera) {
        if (this.probe) paintProbe(pen, camera, this.app.state, this.probe);
        if (!this.held || isWiring(this.held.shape)) return;
        const {shape, from, to, turns} = this.held;
        const [x, y] = centreOf(boundsOf(shape));
        pen.save();
        pen.translate(camera.screenX(x + to[0] - from[0]), camera.screenY(y + to[1] - from[1]));
        pen.rotate(camera.ySign * turns * Math.PI / 2);
        pen.translate(-camera.screenX(x), -camera.screenY(y));
        paintShape(pen, camera, shape, INK.accent);
        pen.fillStyle = `${INK.accent}33`;
        pen.fill();
        // The first corner shows which way round it lies.
        paintMarker(pen, camera, ringsOf(shape)[0], INK.accent, 3);
        pen.restore();
    }
}
