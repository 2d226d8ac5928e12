'use strict';

const PICTURE_MARGIN = 128;
const MOST_PIXELS_A_SIDE = 4096;
const PICK_PIXELS = 5;

/** The view and a margin, painted once. Frames only copy it, so their cost does not depend on the design. */
class Picture {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.box = app.state.box;
        this.canvas = blankCanvas(1, 1);
        /**
         * Null while the engine sends a raster.
         * @type {ShapeIndex|null}
         */
        this.index = null;
        this.revision = -1;
        this.update = app.errand(() => this.fetch());
    }

    async fetch() {
        const {app} = this;
        const {state, source} = app;
        const camera = app.camera.widened(PICTURE_MARGIN);
        const density = Math.min(devicePixelRatio, MOST_PIXELS_A_SIDE / Math.max(camera.width, camera.height));
        const [width, height] = [Math.floor(camera.width * density), Math.floor(camera.height * density)];
        const request = {box: camera.box, width, height, hidden: [...app.hidden], layer: app.layer};
        const scene = await source.call('scene', request);
        const nets = [...app.selection.nets];
        const chosen = nets.length > 0 ? await source.call('scene', {...request, nets}) : null;
        const lit = chosen && !(chosen instanceof ArrayBuffer) ? chosen : {shapes: [], names: {}};

        const content = penOf(blankCanvas(width, height));
        const raster = scene instanceof ArrayBuffer;
        if (raster) paintRaster(content, state, scene);
        content.scale(width / camera.width, height / camera.height);
        if (!raster) {
            paintShapes(content, camera, state, stacked(scene.shapes, app.layer));
            paintNames(content, camera, scene.shapes, scene.names, app.layer);
        }

        const pen = penOf(blankCanvas(width, height));
        pen.fillStyle = INK.ground;
        pen.fillRect(0, 0, width, height);
        pen.setTransform(content.getTransform());
        paintBoard(pen, camera, state);
        // While a wire is drawn, what is in its way must stay plain to see.
        const dimmed = app.tool === app.wireTool ? 0.6 : 0.35;
        pen.globalAlpha = lit.shapes.length > 0 || app.congestion.shown ? dimmed : 1;
        pen.drawImage(content.canvas, 0, 0, camera.width, camera.height);
        pen.globalAlpha = 1;
        app.congestion.paintMap(pen, camera);
        paintShapes(pen, camera, state, stacked(lit.shapes, app.layer));
        for (const shape of raster ? lit.shapes : scene.shapes) {
            if (app.selection.holds(shape)) paintShape(pen, camera, shape, INK.open);
        }
        paintNames(pen, camera, lit.shapes, lit.names, app.layer);

        this.canvas = pen.canvas;
        this.box = request.box;
        this.index = raster ? null : new ShapeIndex(scene.shapes, request.box);
        this.revision = state.revision;
        app.stage.redraw();
    }

    /** @param {Pen} pen @param {Camera} camera */
    paint(pen, camera) {
        const rectangle = camera.rectangle(this.box);
        // While the view moves, smoothing would cost more than the rest of the frame.
        pen.imageSmoothingEnabled = false;
        pen.drawImage(this.canvas, ...rectangle);
    }

    /** @param {Place} place @param {(shape: Shape) => boolean} wanted */
    async pick(place, wanted = () => true) {
        const {app} = this;
        const reach = PICK_PIXELS / app.camera.scale;
        const spot = boxBetween(place, place);
        const box = grown(spot, reach);
        const near = this.index && this.revision === app.state.revision && overlap(this.box, spot) ?
            this.index.within(box) :
            await app.shapes({box, width: 2 * PICK_PIXELS, height: 2 * PICK_PIXELS, hidden: [...app.hidden]});
        return likeliest(near.filter(wanted), place, reach, app.layer);
    }
}
