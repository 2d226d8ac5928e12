'use strict';
// The colours of shapes, for the screen and for print.

const INK = Object.freeze({
    ground: '#0d1014',
    board: '#161b22',
    edge: '#8b97a6',
    fixed: '#4c5561',
    pin: '#b9c0c9',
    via: '#e8ecf1',
    part: '#78859a',
    open: '#ffffff',
    fault: '#ff5470',
    accent: '#5cc8ff',
    good: '#7fe3b5',
});

/** @param {State} state @param {number} layer */
function layerColour(state, layer) { return state.colours[layer % state.colours.length]; }

/** @param {State} state @param {Shape} shape */
function colourOf(state, shape) {
    const [kind, first, last] = shape;
    if (kind === KIND.plane || kind === KIND.wire) return layerColour(state, first);
    if (kind === KIND.pad) return first === last && state.kind === 'board' ? layerColour(state, first) : INK.pin;
    if (kind === KIND.via) return INK.via;
    if (kind === KIND.part) return INK.part;
    if (kind === KIND.open) return INK.open;
    return kind === KIND.violation ? INK.fault : INK.fixed;
}

/** @param {Shape} shape */
function opacityOf(shape) {
    /** @type {Record<number, number>} */
    const faint = {[KIND.plane]: 0.08, [KIND.keepOut]: 0.3, [KIND.wire]: 0.85, [KIND.open]: 0.75};
    return faint[shape[0]] || 1;
}

/**
 * Brings the active layer's copper in front of the other layers', whose planes and keep-outs would muddy it all.
 * @param {Shape[]} shapes @param {number} layer
 */
function stacked(shapes, layer) {
    const level = (/** @type {Shape} */[kind, first, last]) => kind < KIND.wire ? 0 :
        kind > KIND.pad || first !== last                                       ? 3 :
        first === layer                                                         ? 2 :
                                                                                  1;
    const shown = shapes.filter(shape => shape[0] > KIND.keepOut || liesOn(shape, layer));
    return [0, 1, 2, 3].flatMap(wanted => shown.filter(shape => level(shape) === wanted));
}

/**
 * For each byte of a raster, a pixel as ImageData holds it.
 * @param {State} state
 */
function rasterPalette(state) {
    const special = [INK.fixed, INK.pin, INK.pin, INK.open, INK.fault, INK.part];
    const bytes = new Uint8Array(4 * 256);
    for (let code = 1; code < 256; ++code) {
        const colour = code < 250 ? layerColour(state, code - 1) : special[code - 250];
        const rgb = parseInt(colour.slice(1), 16);
        bytes.set([rgb >> 16, (rgb >> 8) & 255, rgb & 255, code === 253 ? 170 : code === 254 ? 255 : 215], 4 * code);
    }
    return new Uint32Array(bytes.buffer);
}
