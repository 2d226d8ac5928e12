'use strict';
// The view as an SVG file.

/**
 * XML has no way to write most control characters.
 * @param {string} text
 */
function printable(text) { return text.replace(/[^\t\n\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd'); }

/** @param {Camera} camera @param {number[][]} rings @param {boolean} closed */
function pathData(camera, rings, closed) {
    const pixel = (/** @type {number} */ value, /** @type {number} */ i) =>
        +(i % 2 === 0 ? camera.screenX(value) : camera.screenY(value)).toFixed(3);
    return rings.map(ring => `M${ring.map(pixel).join(' ')}${closed || ring.length === 2 ? 'Z' : ''}`).join('');
}

/** @param {Camera} camera @param {State} state @param {Shape} shape */
function printedShape(camera, state, shape) {
    const colour = colourOf(state, shape);
    const solid = isFilled(shape) && shape[0] !== KIND.part;
    const width = shape[0] === KIND.violation ? 10 : 2 * shape[5] * camera.scale || (solid ? 0 : 1);
    const path = svgElement(
        'path',
        {d: pathData(camera, ringsOf(shape), isFilled(shape)), stroke: colour, 'stroke-width': +width.toFixed(3)});
    if (solid) path.setAttribute('fill', colour);
    if (opacityOf(shape) < 1) path.setAttribute('opacity', String(opacityOf(shape)));
    if (shape[7]) path.append(svgElement('title', {}, printable(shape[7])));
    return path;
}

/**
 * Downloads what the view shows, with the selected nets in front and named.
 * @param {App} app
 */
async function printView(app) {
    const {state} = app;
    const camera = app.camera.widened(0);
    const {width, height} = camera;
    const size = {width: Math.min(width, MOST_PIXELS_A_SIDE), height: Math.min(height, MOST_PIXELS_A_SIDE)};
    const shapes = stacked(await app.shapes({box: camera.box, ...size, hidden: [...app.hidden]}), app.layer);
    const nets = new Map([...app.selection.nets].map(net => [net, svgElement('g', {})]));
    const rest = svgElement('g', {opacity: nets.size > 0 ? 0.35 : 1});
    for (const shape of shapes) (nets.get(shape[3]) || rest).append(printedShape(camera, state, shape));
    const names = [state.title];
    for (const net of nets.keys()) names.push((await app.source.call('net', {net})).name);
    const caption = printable(names.join(' · '));
    const picture = svgElement(
        'svg', {
            width,
            height,
            viewBox: `0 0 ${width} ${height}`,
            fill: 'none',
            'fill-rule': 'evenodd',
            'stroke-linecap': 'round',
            'stroke-linejoin': 'round',
        },
        svgElement('title', {}, caption), svgElement('rect', {width, height, fill: INK.ground}),
        svgElement('path', {d: pathData(camera, state.outline, true), fill: INK.board, stroke: INK.edge}), rest,
        ...nets.values(),
        svgElement(
            'text', {x: 10, y: height - 10, fill: INK.via, 'font-family': 'sans-serif', 'font-size': 12}, caption));
    const href =
        URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(picture)], {type: 'image/svg+xml'}));
    element('a', {href, download: `${state.title.replace(/\.[^.]*$/, '')}.svg`}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
}
