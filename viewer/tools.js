'use strict';
// The tools that need no more than a click or a drag.

const SNAP_PIXELS = 10;

/** @param {App} app @returns {Tool} */
function selectTool(app) {
    return {
        hint: 'Drag to pan, scroll to zoom. Click selects, Shift adds, a second click takes the whole net.',
        async click(place, event) {
            const shape = await app.picture.pick(place);
            const again = shape && app.selection.holds(shape);
            if (!event.shiftKey) app.selection.clear();
            if (shape) app.selection.add(shape);
            if (again) app.selection.widenToNets();
        },
    };
}

/** @param {App} app @returns {Tool} */
function viaTool(app) {
    return {
        hint: 'Click on copper to add a via. With Shift it belongs to the selected net, anywhere.',
        click(at, event) {
            const net = event.shiftKey ? [...app.selection.nets][0] : undefined;
            return app.change('edit', {op: 'via', at, reach: SNAP_PIXELS / app.camera.scale, net});
        },
    };
}

/** @implements {Tool} */
class MoveTool {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.hint = 'Drag a part. R turns it. The wires on its pins and in its way are taken away.';
        /** @type {{part: Shape, from: Place, to: Place}|null} */
        this.held = null;
    }

    /** @param {Place} place */
    async grab(place) {
        const part = await this.app.picture.pick(place, shape => shape[0] === KIND.part);
        this.app.selection.clear();
        if (part) this.app.selection.add(part);
        this.held = part && {part, from: place, to: place};
        return part !== null;
    }

    async click() { this.cancel(); }

    /** @param {Place} place */
    hover(place) {
        if (!this.held) return;
        this.held.to = place;
        this.app.stage.redraw();
    }

    /** @param {Place} place */
    async drop([x, y]) {
        if (!this.held) return;
        const {part, from} = this.held;
        this.cancel();
        await this.app.change('edit', {op: 'move', part: part[4], by: [x - from[0], y - from[1]], turns: 0});
    }

    cancel() {
        const held = this.held !== null;
        this.held = null;
        return held;
    }

    /** @param {Pen} pen @param {Camera} camera */
    paint(pen, camera) {
        if (!this.held) return;
        const {part, from, to} = this.held;
        const shifted = camera.widened(0);
        shifted.x -= to[0] - from[0];
        shifted.y -= to[1] - from[1];
        paintShape(pen, shifted, part, INK.accent);
        pen.fillStyle = `${INK.accent}33`;
        pen.fill();
    }
}

/** @implements {Tool} */
class SwapTool {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.hint = 'Click a pin, then one of its ringed partners.';
        /** @type {Place|null} */
        this.first = null;
        /** @type {Place[]} */
        this.partners = [];
    }

    /** @param {Place} place */
    async click(place) {
        const {app, first} = this;
        const pad = await app.picture.pick(place, shape => shape[0] === KIND.pad);
        this.cancel();
        if (!pad) return;
        const at = centreOf(boundsOf(pad));
        if (first) return app.change('edit', {op: 'swap', a: first, b: at});
        this.partners = await app.source.call('partners', {at});
        if (this.partners.length === 0) throw new Refusal('This pin has no equivalent.', at);
        this.first = at;
    }

    cancel() {
        const begun = this.first !== null;
        this.first = null;
        this.partners = [];
        return begun;
    }

    /** @param {Pen} pen @param {Camera} camera */
    paint(pen, camera) {
        if (this.first) paintMarker(pen, camera, this.first, INK.accent);
        for (const partner of this.partners) paintMarker(pen, camera, partner, INK.good);
    }
}

/** @implements {Tool} */
class RegionTool {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.hint = 'Drag a rectangle round what the run may work on.';
        /** @type {Place|null} */
        this.corner = null;
    }

    /** @param {Place} place */
    async grab(place) {
        this.corner = place;
        return true;
    }

    async click() { this.corner = null; }

    /** @param {Place} place */
    hover(place) {
        if (this.corner) this.app.runPanel.setRegion(boxBetween(this.corner, place));
    }

    /** @param {Place} place */
    async drop(place) {
        this.hover(place);
        this.app.use('select');
    }

    cancel() {
        this.corner = null;
        return false;
    }
}
