'use strict';

/** @param {NetInfo} net @param {State} state */
function netFields(net, state) {
    return [
        field('Length', `${figure(net.length)} ${state.unit}`),
        field('Vias', figure(net.vias)),
        field('Pins', figure(net.pins)),
        field('Open', figure(net.open)),
    ];
}

/** Says what lies under the resting pointer. */
class HoverCard {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.root = element('div', {id: 'card', hidden: ''});
        /** @type {Place|null} */
        this.place = null;
        this.update = app.errand(() => this.fill());
    }

    hide() {
        this.place = null;
        this.root.hidden = true;
    }

    /** @param {Place} place */
    follow(place) {
        this.hide();
        if (this.app.wireTool.drawing) return;
        this.place = place;
        this.update.after(120);
    }

    async fill() {
        const {app, place, root} = this;
        const shape = place && await app.picture.pick(place);
        if (!place || !shape) return;
        const net = shape[3] >= 0 ? await app.source.call('net', {net: shape[3]}) : null;
        if (place !== this.place) return;
        const {state, camera} = app;
        const what = ['Plane', 'Keep-out', 'Fixed', 'Wire', 'Pad', 'Via', 'Part', 'Open connection', 'Violation'];
        const notes = [`${what[shape[0]]} ${net ? shape[7] : ''}`.trim()];
        if (shape[0] < KIND.part) {
            const ends = [shape[1], Math.min(shape[2], state.layers.length - 1)];
            notes.push([...new Set(ends)].map(layer => state.layers[layer]).join(' to '));
        }
        if (shape[0] === KIND.wire && state.kind === 'board')
            notes.push(`${+ (2 * shape[5]).toFixed(4)} ${state.unit}`);
        if (isLocked(shape)) notes.push('locked');
        root.replaceChildren(
            div('name', net ? net.name : shape[7]), div('quiet', notes.join(' · ')),
            ...net ? netFields(net, state) : []);
        root.hidden = false;
        const [left, top] = [camera.screenX(place[0]), camera.screenY(place[1])];
        const [width, height] = [root.offsetWidth + 16, root.offsetHeight + 16];
        root.style.left = `${left + width > camera.width ? left - width : left + 16}px`;
        root.style.top = `${top + height > camera.height ? top - height : top + 16}px`;
    }
}
