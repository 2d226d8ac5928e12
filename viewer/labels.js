'use strict';
// Names on parts, pads and tracks, where they are large enough to read.

const LEAST_LETTER_PIXELS = 7;
const MOST_LETTER_PIXELS = 13;

/**
 * As many of the lines as fit into a box round the pen's origin.
 * @param {Pen} pen @param {string[]} lines @param {number} along @param {number} across
 */
function paintLines(pen, lines, along, across) {
    const sizeFor = (/** @type {string} */ line, /** @type {number} */ count) =>
        Math.floor(Math.min(MOST_LETTER_PIXELS, 0.85 * across / count, 1.6 * along / line.length));
    const fitting = lines.filter(line => line && sizeFor(line, 1) >= LEAST_LETTER_PIXELS);
    const shown =
        fitting.every(line => sizeFor(line, fitting.length) >= LEAST_LETTER_PIXELS) ? fitting : fitting.slice(-1);
    shown.forEach((line, i) => {
        pen.font = `${sizeFor(line, shown.length)}px system-ui, sans-serif`;
        pen.fillText(line, 0, (i - (shown.length - 1) / 2) * Math.min(MOST_LETTER_PIXELS + 1, across / shown.length));
    });
}

/**
 * Along the longest piece of it that is in view.
 * @param {Pen} pen @param {Camera} camera @param {Shape} track @param {string} name
 * @param {Shape[]} lands that cover it
 */
function paintTrackName(pen, camera, track, name, lands) {
    const [ring] = ringsOf(track);
    let best = {x: 0, y: 0, angle: 0, length: 0};
    for (let i = 2; i < ring.length; i += 2) {
        const [x, y] = [camera.screenX(ring[i - 2]), camera.screenY(ring[i - 1])];
        const [dx, dy] = [camera.screenX(ring[i]) - x, camera.screenY(ring[i + 1]) - y];
        const across = [-x / (dx || 1e-9), (camera.width - x) / (dx || 1e-9)];
        const down = [-y / (dy || 1e-9), (camera.height - y) / (dy || 1e-9)];
        const from = Math.max(0, Math.min(...across), Math.min(...down));
        const to = Math.min(1, Math.max(...across), Math.max(...down));
        const length = (to - from) * Math.hypot(dx, dy);
        if (length > best.length)
            best = {x: x + dx * (from + to) / 2, y: y + dy * (from + to) / 2, angle: Math.atan(dy / dx), length};
    }
    const middle = camera.placeAt(best.x, best.y);
    const half = Math.min(best.length / 2, 4 * name.length) / camera.scale;
    if (lands.some(land => land[3] === track[3] && distanceTo(land, middle) < half)) return;
    pen.translate(best.x, best.y);
    pen.rotate(best.angle);
    paintLines(pen, [name], best.length, 2.2 * track[5] * camera.scale);
}

/**
 * @param {Pen} pen @param {Camera} camera @param {Shape[]} shapes @param {Record<number, string>} names of the nets
 * @param {number} layer whose copper lies on top
 */
function paintNames(pen, camera, shapes, names, layer) {
    pen.textAlign = 'center';
    pen.textBaseline = 'middle';
    const lands = shapes.filter(shape => (shape[0] === KIND.pad || shape[0] === KIND.via) && liesOn(shape, layer));
    for (const shape of shapes) {
        const [kind, , , net, , radius, , name] = shape;
        const wide = kind === KIND.wire && 2 * radius * camera.scale > LEAST_LETTER_PIXELS;
        if (kind !== KIND.part && !((wide || kind === KIND.pad) && liesOn(shape, layer))) continue;
        const [left, top, width, height] = camera.rectangle(boundsOf(shape));
        if (Math.min(width, height) < LEAST_LETTER_PIXELS) continue;
        // A hierarchical name is told by its end.
        const netName = (names[net] || '').replace(/^\/(.*\/)?(?=.)/, '').replace(/\{slash\}/g, '/');
        pen.save();
        pen.fillStyle = kind === KIND.part ? INK.via : INK.ground;
        if (kind === KIND.wire) {
            paintTrackName(pen, camera, shape, netName, lands);
        } else if (kind === KIND.part) {
            pen.translate(left + width / 2, top - 8);
            if (height > 2 * LEAST_LETTER_PIXELS) paintLines(pen, [name], width, height);
        } else {
            const upright = height > 1.3 * width;
            pen.translate(left + width / 2, top + height / 2);
            if (upright) pen.rotate(-Math.PI / 2);
            paintLines(pen, [name, netName], upright ? height : width, upright ? width : height);
        }
        pen.restore();
    }
}
