'use strict';
// Painting on a canvas, in CSS pixels.

/** @param {Pen} pen @param {Camera} camera @param {number[][]} rings @param {boolean} closed */
function trace(pen, camera, rings, closed) {
    pen.beginPath();
    for (const ring of rings) {
        pen.moveTo(camera.screenX(ring[0]), camera.screenY(ring[1]));
        for (let i = 2; i < ring.length; i += 2) pen.lineTo(camera.screenX(ring[i]), camera.screenY(ring[i + 1]));
        if (closed) pen.closePath();
    }
}

/** @param {Pen} pen @param {Camera} camera @param {number[]} place @param {number} radius in pixels */
function traceCircle(pen, camera, place, radius) {
    pen.beginPath();
    pen.arc(camera.screenX(place[0]), camera.screenY(place[1]), radius, 0, 2 * Math.PI);
}

/** @param {Pen} pen @param {Camera} camera @param {number[]} place @param {string} colour */
function paintMarker(pen, camera, place, colour, radius = 9) {
    traceCircle(pen, camera, place, radius);
    pen.strokeStyle = INK.ground;
    pen.lineWidth = 4;
    pen.stroke();
    pen.strokeStyle = colour;
    pen.lineWidth = 2;
    pen.stroke();
}

/** @param {number[]} ring */
function isPoint(ring) { return ring.every((value, i) => value === ring[i % 2]); }

/** @param {Pen} pen @param {Camera} camera @param {Shape} shape @param {string} colour */
function paintShape(pen, camera, shape, colour) {
    const rings = ringsOf(shape);
    if (rings.length === 0) return;
    const radius = shape[5] * camera.scale;
    pen.fillStyle = pen.strokeStyle = colour;
    pen.lineCap = pen.lineJoin = 'round';
    if (shape[0] === KIND.violation) {
        paintMarker(pen, camera, rings[0], colour, 6);
    } else if (isPoint(rings[0])) {
        traceCircle(pen, camera, rings[0], Math.max(radius, 0.6));
        pen.fill();
        if (shape[0] === KIND.via && radius > 2.5) {
            pen.fillStyle = INK.ground;
            traceCircle(pen, camera, rings[0], radius / 2);
            pen.fill();
        }
    } else {
        const solid = isFilled(shape) && shape[0] !== KIND.part;
        trace(pen, camera, rings, isFilled(shape));
        if (solid) pen.fill('evenodd');
        pen.lineWidth = Math.max(2 * radius, 1);
        if (!solid || radius > 0) pen.stroke();
    }
}

/** @param {Pen} pen @param {Camera} camera @param {State} state @param {Shape[]} shapes */
function paintShapes(pen, camera, state, shapes) {
    for (const shape of shapes) {
        pen.globalAlpha = opacityOf(shape);
        paintShape(pen, camera, shape, colourOf(state, shape));
        if (shape[0] === KIND.wire && isLocked(shape) && shape[5] * camera.scale > 1.5) {
            pen.setLineDash([2, 5]);
            pen.strokeStyle = INK.ground;
            pen.lineWidth = 1;
            pen.stroke();
            pen.setLineDash([]);
        }
    }
    pen.globalAlpha = 1;
}

/**
 * A wire that is being drawn or dragged, within the outline that other copper must stay out of.
 * @param {Pen} pen @param {Camera} camera @param {State} state @param {Probe} probe
 */
function paintProbe(pen, camera, state, probe) {
    /** @type {(shape: Shape, by: number) => Shape} */
    const widened = (shape, by) => /** @type {Shape} */ (Object.assign([...shape], {0: KIND.wire, 5: shape[5] + by}));
    for (const shape of probe.gone) paintShape(pen, camera, widened(shape, 0.5 / camera.scale), `${INK.board}d8`);
    if (probe.clearance > 0 && probe.shapes.length > 0) {
        const ring = penOf(blankCanvas(pen.canvas.width, pen.canvas.height));
        ring.setTransform(pen.getTransform());
        for (const shape of probe.shapes) paintShape(ring, camera, widened(shape, probe.clearance), INK.via);
        ring.globalCompositeOperation = 'destination-out';
        for (const shape of probe.shapes)
            paintShape(ring, camera, widened(shape, probe.clearance - 1 / camera.scale), '#000000e8');
        pen.drawImage(ring.canvas, 0, 0, camera.width, camera.height);
    }
    for (const shape of probe.pushed) paintShape(pen, camera, shape, colourOf(state, shape));
    for (const shape of probe.shapes)
        paintShape(pen, camera, shape, probe.refusal ? INK.fault : colourOf(state, shape));
}

/** @param {Pen} pen @param {Camera} camera @param {State} state */
function paintBoard(pen, camera, state) {
    trace(pen, camera, state.outline, true);
    pen.fillStyle = INK.board;
    pen.fill('evenodd');
    pen.strokeStyle = INK.edge;
    pen.lineWidth = 1;
    pen.stroke();
}

/** @param {Pen} pen fresh, of the raster's size @param {State} state @param {ArrayBuffer} raster */
function paintRaster(pen, state, raster) {
    const {width, height} = pen.canvas;
    const image = pen.createImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const codes = new Uint8Array(raster);
    const palette = rasterPalette(state);
    for (let row = 0; row < height; ++row) {
        const start = (state.yUp ? height - 1 - row : row) * width;
        for (let x = 0; x < width; ++x) pixels[start + x] = palette[codes[row * width + x]];
    }
    pen.putImageData(image, 0, 0);
}
