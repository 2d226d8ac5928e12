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
        // An empty I/O site has no shape but its ring.
        const gap = (/** @type {Place} */[x, y]) => Math.hypot(x - place[0], y - place[1]) * app.camera.scale;
        const ringed = this.partners.filter(partner => gap(partner) <= SNAP_PIXELS).sort((a, b) => gap(a) - gap(b));
        const at = ringed[0] || (pad && centreOf(boundsOf(pad)));
        this.cancel();
        if (!at) return;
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
