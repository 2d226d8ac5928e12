'use strict';

const PROFILE_PIXELS = 46;

/** How full the design is: a map of tiles, and the wires across each cut along two edges. */
class Congestion {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.shown = false;
        /** @type {Load|null} */
        this.load = null;
        /** The share that has the hottest colour. */
        this.top = 1;
        /** @type {Neck|null} */
        this.neck = null;
        this.byLayer = checkbox('by-layer', false);
        this.byLayer.addEventListener('change', () => this.update.now());
        this.figures = div('');
        this.bound = element('div', {id: 'bound'});
        this.legend = div('legend', this.figures, field('The active layer alone', this.byLayer), this.bound);
        this.findNeck = app.errand(async () => {
            this.neck = await app.source.call('neck', {});
            this.bound.textContent = `Lower bound: ${this.neck.text}`;
            app.stage.redraw();
        });
        this.legend.hidden = true;
        this.update = app.errand(() => this.fetch());
    }

    toggle() {
        this.shown = !this.shown;
        this.update.now();
        this.app.viewChanged();
    }

    async fetch() {
        const {app} = this;
        const load = this.shown ? await app.source.call('load', this.byLayer.checked ? {layer: app.layer} : {}) : null;
        this.load = load;
        this.legend.hidden = !load;
        if (load) {
            const ramp = div('ramp');
            ramp.style.background = `linear-gradient(to right, ${app.state.heat.join()})`;
            const percent = (/** @type {number} */ share) => `${Math.round(100 * share)}%`;
            const most = Math.max(...load.shares);
            this.top = Math.max(0.2, Math.ceil(5 * most) / 5);
            const {layers, figures: {pairs}} = app.state;
            const room = this.byLayer.checked ? `layer ${layers[app.layer]}` :
                pairs > 0 ? `${pairs} ${plural(pairs, 'pair')}` :
                            'the signal layers';
            this.findNeck.now();
            this.figures.replaceChildren(
                div('quiet', `Wire, over the room on ${room}`), ramp,
                div('row spread', ...[0, 0.25, 0.5, 0.75, 1].map(step => div('', percent(step * this.top)))),
                field('Fullest tile', percent(most)),
                field('Most across an upright cut', figure(Math.max(0, ...load.upright))),
                field('Most across a level cut', figure(Math.max(0, ...load.level))));
        }
        app.picture.update.now();
    }

    /** @param {Pen} pen @param {Camera} camera */
    paintMap(pen, camera) {
        if (!this.load) return;
        const {side, columns, shares} = this.load;
        const {box, heat} = this.app.state;
        pen.save();
        pen.beginPath();
        pen.rect(...camera.rectangle(box));
        pen.clip();
        pen.globalAlpha = 0.65;
        shares.forEach((share, tile) => {
            const [x, y] = [box[0] + tile % columns * side, box[1] + Math.floor(tile / columns) * side];
            const [left, top, width, height] = camera.rectangle([x, y, x + side, y + side]);
            const [column, row] = [Math.round(left), Math.round(top)];
            pen.fillStyle = heat[Math.round(share / this.top * (heat.length - 1))];
            pen.fillRect(column, row, Math.round(left + width) - column, Math.round(top + height) - row);
        });
        pen.restore();
    }

    /** @param {Pen} pen @param {Camera} camera */
    paintProfiles(pen, camera) {
        if (!this.load) return;
        const {upright, level} = this.load;
        const {box} = this.app.state;
        if (this.neck && this.neck.box) {
            pen.strokeStyle = INK.open;
            pen.lineWidth = 2;
            pen.save();
            pen.beginPath();
            pen.rect(...camera.rectangle(box));
            pen.clip();
            pen.strokeRect(...camera.rectangle(this.neck.box));
            pen.restore();
        }
        const perWire = (PROFILE_PIXELS - 6) / Math.max(1, ...upright, ...level);
        pen.fillStyle = '#0d1014dd';
        pen.fillRect(0, 0, camera.width, PROFILE_PIXELS);
        pen.fillRect(0, PROFILE_PIXELS, PROFILE_PIXELS, camera.height);
        pen.beginPath();
        const [across, down] = [(box[2] - box[0]) / upright.length, (box[3] - box[1]) / level.length];
        upright.forEach((wires, cut) => {
            pen.rect(camera.screenX(box[0] + cut * across), 0, across * camera.scale, wires * perWire);
        });
        level.forEach((wires, cut) => {
            const [, top, , height] = camera.rectangle([0, box[1] + cut * down, 0, box[1] + (cut + 1) * down]);
            pen.rect(0, top, wires * perWire, height);
        });
        pen.fillStyle = '#5cc8ffaa';
        pen.fill();
    }
}
