'use strict';
// Shapes, and which of them lies under the pointer.

const KIND = Object.freeze({plane: 0, keepOut: 1, fixed: 2, wire: 3, pad: 4, via: 5, part: 6, open: 7, violation: 8});

/** @param {Shape} shape */
function ringsOf(shape) { return /** @type {number[][]} */ (shape.slice(8)); }

/** @param {Shape} shape */
function isFilled(shape) { return (shape[6] & 1) !== 0; }

/** @param {Shape} shape */
function isLocked(shape) { return (shape[6] & 2) !== 0; }

/**
 * Wires and vias have a key.
 * @param {Shape} shape
 */
function isWiring(shape) { return shape[0] === KIND.wire || shape[0] === KIND.via; }

/** @param {Shape} shape @param {number} layer */
function liesOn(shape, layer) { return shape[1] <= layer && layer <= shape[2]; }

/** @param {Shape} shape @returns {Box} */
function boundsOf(shape) {
    let [xLow, yLow, xHigh, yHigh] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const ring of ringsOf(shape)) {
        for (let i = 0; i < ring.length; i += 2) {
            xLow = Math.min(xLow, ring[i]);
            xHigh = Math.max(xHigh, ring[i]);
            yLow = Math.min(yLow, ring[i + 1]);
            yHigh = Math.max(yHigh, ring[i + 1]);
        }
    }
    return grown([xLow, yLow, xHigh, yHigh], shape[5]);
}

/** @param {Box} box @param {number} by @returns {Box} */
function grown(box, by) { return [box[0] - by, box[1] - by, box[2] + by, box[3] + by]; }

/** @param {Place} a @param {Place} b @returns {Box} */
function boxBetween(a, b) {
    return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1])];
}

/** @param {Box} a @param {Box} b @returns {Box} */
function boxRound(a, b) {
    return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

/** @param {Box} box @returns {Place} */
function centreOf(box) { return [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2]; }

/** @param {Box} a @param {Box} b */
function overlap(a, b) { return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3]; }

/** @param {Shape} shape @param {Place} place */
function distanceTo(shape, [x, y]) {
    const filled = isFilled(shape);
    let nearest = Infinity;
    let inside = false;
    for (const ring of ringsOf(shape)) {
        for (let i = 0; i < ring.length; i += 2) {
            const before = i > 0 ? i - 2 : filled ? ring.length - 2 : 0;
            const [ax, ay] = [ring[i], ring[i + 1]];
            const [dx, dy] = [ring[before] - ax, ring[before + 1] - ay];
            const along = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1)));
            nearest = Math.min(nearest, Math.hypot(ax + along * dx - x, ay + along * dy - y));
            if ((ay > y) !== (ring[before + 1] > y) && x < ax + (y - ay) * dx / dy) inside = !inside;
        }
    }
    return filled && inside ? 0 : Math.max(0, nearest - shape[5]);
}

/**
 * What the user most likely means: small things before large ones, and the active layer before the others.
 * @param {Shape[]} shapes near the place @param {Place} place @param {number} reach @param {number} layer
 */
function likeliest(shapes, place, reach, layer) {
    /** @type {Kind[]} */
    const order = [KIND.violation, KIND.pad, KIND.via, KIND.wire, KIND.open, KIND.part];
    /** @type {Shape|null} */
    let best = null;
    let least = Infinity;
    for (const shape of shapes) {
        let cost = order.indexOf(shape[0]);
        if (cost < 0) continue;
        if (shape[0] === KIND.part) {
            const box = boundsOf(shape);
            cost += 10 + (box[2] - box[0] + box[3] - box[1]) / reach * (liesOn(shape, layer) ? 1 : 1000);
        } else {
            const distance = distanceTo(shape, place) / reach;
            if (distance > 1) continue;
            cost += 2 * distance + (liesOn(shape, layer) || shape[0] === KIND.violation ? 0 : 0.9);
        }
        if (cost <= least) [best, least] = [shape, cost];
    }
    return best;
}
