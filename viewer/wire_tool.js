'use strict';

const OFFER_MILLISECONDS = 160;

/**
 * Collects the user's clicks. Snapping, legality and the rest of the way all come from the engine.
 * @implements {Tool}
 */
class WireTool {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.hint = 'Click copper to start and to end. V: via. Enter: take the dashed way. Backspace: one point back.';
        /** @type {Waypoint[]} */
        this.fixed = [];
        /** @type {Place|null} */
        this.pointer = null;
        /** @type {Probe|null} */
        this.probe = null;
        this.width = element('input', {id: 'width', type: 'number', min: '0', step: '0.05', placeholder: 'the net\'s'});
        this.wantsOffer = false;
        this.check = app.errand(() => this.ask());
        this.rest = app.errand(async () => {
            this.wantsOffer = true;
            await this.check.now();
        });
    }

    get drawing() { return this.fixed.length > 0; }

    /** @param {Waypoint[]} points @returns {Stroke} */
    strokeOf(points) {
        return {
            points,
            reach: SNAP_PIXELS / this.app.camera.scale,
            width: this.width.valueAsNumber || undefined,
            shove: this.app.shoves.checked,
            pair: this.app.toolName === 'pair'
        };
    }

    get stroke() {
        const {fixed, pointer} = this;
        return this.strokeOf(pointer ? [...fixed, [...pointer, this.app.layer]] : fixed);
    }

    /** @param {Place|null} place */
    hover(place) {
        this.pointer = place;
        if (!this.drawing) return;
        this.wantsOffer = false;
        this.check.now();
        this.rest.after(OFFER_MILLISECONDS);
    }

    async ask() {
        const {app, fixed} = this;
        if (!this.drawing) return;
        const probe = await app.source.call('probe', {...this.stroke, offer: this.wantsOffer});
        if (fixed !== this.fixed) return;
        this.probe = probe;
        if (probe.refusal) {
            app.fail(new Refusal(probe.refusal, probe.at));
        } else {
            const next = probe.arrives ? 'Click to finish.' :
                probe.offer.length > 0 ? 'Enter takes the dashed way.' :
                                         '';
            app.say(`${probe.note} ${next}`.trim());
        }
    }

    /** @param {Place} place @param {number} layer */
    async begin(place, layer) {
        const {app} = this;
        const probe = await app.source.call('probe', {...this.strokeOf([[...place, layer]]), offer: false});
        this.fixed = probe.points.slice(0, 1);
        app.activate(this.fixed[0][2]);
        app.selection.clear();
        app.selection.addNet(probe.net);
        app.card.hide();
        this.hover(null);
    }

    /** @param {Place} place */
    async click(place) {
        const {app} = this;
        if (!this.drawing) {
            const copper = await app.picture.pick(place, shape => shape[3] >= 0 && shape[0] < KIND.part);
            return this.begin(place, copper && !liesOn(copper, app.layer) ? copper[1] : app.layer);
        }
        this.pointer = place;
        const {stroke} = this;
        if ((await this.fix()).arrives) await this.commit(stroke, false);
    }

    /** Fixes the point at the pointer, unless the wire ends there. */
    async fix() {
        const probe = await this.app.source.call('probe', {...this.stroke, offer: false});
        if (probe.refusal) throw new Refusal(probe.refusal, probe.at);
        if (this.drawing && !probe.arrives) {
            this.fixed = probe.points.filter((point, i) => i === 0 || String(point) !== String(probe.points[i - 1]));
            this.hover(null);
        }
        return probe;
    }

    /** @param {Stroke} stroke @param {boolean} offer */
    async commit(stroke, offer) {
        const {fixed} = this;
        // A late probe must not replace the edit's message.
        this.cancel();
        try {
            await this.app.change('edit', {op: 'wire', ...stroke, offer});
        } catch (error) {
            this.fixed = fixed;
            throw error;
        }
    }

    /** @param {number} step */
    async via(step) {
        await this.fix();
        this.app.stepLayer(step);
    }

    back() {
        if (this.fixed.length === 1) return this.cancel();
        this.fixed = this.fixed.slice(0, -1);
        this.probe = null;
        this.app.activate(this.fixed[this.fixed.length - 1][2]);
    }

    /** @param {KeyboardEvent} event */
    key(event) {
        // One too many of these must not reach the command that deletes.
        if (!this.drawing) return event.key === 'Backspace';
        /** @type {Record<string, () => unknown>} */
        const actions = {
            enter: () => this.commit(this.stroke, !event.shiftKey && !(this.probe && this.probe.arrives)),
            backspace: () => this.back(),
            delete: () => this.back(),
            v: () => this.via(event.shiftKey ? -1 : 1),
        };
        const action = actions[event.key.toLowerCase()];
        if (action) this.app.inTurn(() => this.drawing && action());
        return Boolean(action);
    }

    cancel() {
        const {drawing} = this;
        this.fixed = [];
        this.probe = null;
        // The net was selected only to light it up.
        if (drawing) this.app.selection.clear();
        return drawing;
    }

    /** @param {Pen} pen @param {Camera} camera */
    paint(pen, camera) {
        const {probe, app: {state}} = this;
        if (probe) {
            // A halo sets the offer off from the wires beside it.
            for (const shape of probe.offer) {
                trace(pen, camera, ringsOf(shape), false);
                pen.lineCap = pen.lineJoin = 'round';
                pen.lineWidth = 2 * shape[5] * camera.scale + 7;
                pen.strokeStyle = '#ffffff48';
                pen.stroke();
            }
            for (const shape of probe.offer) {
                const width = Math.max(2, 2 * shape[5] * camera.scale);
                pen.setLineDash([width, 2 * width]);
                paintShape(pen, camera, shape, colourOf(state, shape));
            }
            pen.setLineDash([]);
            paintProbe(pen, camera, state, probe);
            if (probe.arrives && !probe.refusal)
                paintMarker(pen, camera, probe.points[probe.points.length - 1], INK.good);
        }
        for (const point of this.fixed) paintMarker(pen, camera, point, INK.open, 3);
    }
}
