'use strict';

const DRAG_PIXELS = 4;
const SETTLE_MILLISECONDS = 70;
const MOST_PIXELS_A_PITCH = 1200;

/** The canvas: paints frames, pans and zooms, and hands the pointer to the tool. */
class Stage {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.canvas = element('canvas', {id: 'canvas'});
        this.position = element('span', {class: 'position'});
        this.frame = 0;
        /** @type {Place|null} */
        this.pointer = null;
        /** @type {{left: number, top: number, moved: boolean, pans: boolean}|null} */
        this.press = null;
        /**
         * The fingers on the screen.
         * @type {Map<number, number[]>}
         */
        this.touches = new Map();
        this.canvas.addEventListener('pointerdown', event => this.down(event));
        this.canvas.addEventListener('pointermove', event => this.move(event));
        this.canvas.addEventListener('pointerup', event => this.up(event));
        this.canvas.addEventListener('pointercancel', () => {
            this.press = null;
            this.touches.clear();
        });
        this.canvas.addEventListener('pointerleave', () => app.card.hide());
        this.canvas.addEventListener('contextmenu', event => event.preventDefault());
        this.canvas.addEventListener('wheel', event => {
            event.preventDefault();
            const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
            this.zoom(Math.exp(-Math.max(-300, Math.min(300, pixels)) / 500), event.offsetX, event.offsetY);
        }, {passive: false});
    }

    resize() {
        const {canvas, app: {camera}} = this;
        camera.width = Math.max(1, canvas.clientWidth);
        camera.height = Math.max(1, canvas.clientHeight);
        canvas.width = Math.round(camera.width * devicePixelRatio);
        canvas.height = Math.round(camera.height * devicePixelRatio);
        this.moved();
    }

    moved() {
        this.redraw();
        this.app.card.hide();
        this.app.picture.update.after(SETTLE_MILLISECONDS);
        this.app.memory.note();
    }

    /** @param {number} scale */
    limited(scale) {
        const {camera, state} = this.app;
        const whole = camera.scaleToFit(state.box);
        return Math.max(
            whole / 4,
            Math.min(
                Math.max(whole, (state.kind === 'board' ? MOST_PIXELS_A_PITCH : MOST_PIXELS_A_PITCH / 4) / state.pitch),
                scale));
    }

    /** @param {number} factor */
    zoom(factor, left = this.app.camera.width / 2, top = this.app.camera.height / 2) {
        this.app.camera.zoomTo(this.limited(this.app.camera.scale * factor), left, top);
        this.moved();
    }

    /** @param {number} right @param {number} down */
    pan(right, down) {
        this.app.camera.pan(right, down);
        this.moved();
    }

    /** @param {Box} box @param {number} share of the view that it may fill */
    show(box, share = 0.7) {
        const {camera, state} = this.app;
        [camera.x, camera.y] = centreOf(box);
        const surroundings = (state.kind === 'board' ? 5 : 3) * state.pitch;
        camera.scale = this.limited(share * camera.scaleToFit(box === state.box ? box : grown(box, surroundings)));
        this.moved();
    }

    fit() { this.show(this.app.state.box, this.app.congestion.shown ? 0.86 : 0.94); }

    redraw() {
        if (!this.frame) this.frame = requestAnimationFrame(() => this.paint());
    }

    paint() {
        const {app} = this;
        const {camera} = app;
        const pen = penOf(this.canvas);
        this.frame = 0;
        pen.setTransform(this.canvas.width / camera.width, 0, 0, this.canvas.height / camera.height, 0, 0);
        pen.fillStyle = INK.ground;
        pen.fillRect(0, 0, camera.width, camera.height);
        app.picture.paint(pen, camera);
        app.findings.paint(pen, camera);
        app.runPanel.paint(pen, camera);
        if (app.tool.paint) app.tool.paint(pen, camera);
        if (app.selection.mark) paintMarker(pen, camera, app.selection.mark, INK.accent, 14);
        if (app.faultAt) paintMarker(pen, camera, app.faultAt, INK.fault, 12);
        app.congestion.paintProfiles(pen, camera);
    }

    /** @param {PointerEvent} event */
    down(event) {
        const {app} = this;
        if (event.pointerType === 'touch') this.touches.set(event.pointerId, [event.offsetX, event.offsetY]);
        if (this.touches.size > 1) {
            this.press = null;
            return;
        }
        const press = {left: event.offsetX, top: event.offsetY, moved: false, pans: true};
        this.press = press;
        this.canvas.setPointerCapture(event.pointerId);
        const place = app.camera.placeAt(press.left, press.top);
        const {tool} = app;
        if (event.button !== 0 || !tool.grab) return;
        press.pans = false;
        app.inTurn(async () => press.pans = !(tool.grab && await tool.grab(place)));
    }

    /** @param {PointerEvent} event */
    pinch(event) {
        const spread = () => {
            const [[ax, ay], [bx, by]] = this.touches.values();
            return [Math.hypot(bx - ax, by - ay) || 1, (ax + bx) / 2, (ay + by) / 2];
        };
        const [before, fromLeft, fromTop] = spread();
        this.touches.set(event.pointerId, [event.offsetX, event.offsetY]);
        const [after, left, top] = spread();
        this.pan(left - fromLeft, top - fromTop);
        this.zoom(after / before, left, top);
    }

    /** @param {PointerEvent} event */
    move(event) {
        const {app, press} = this;
        if (this.touches.size > 1) return this.pinch(event);
        if (this.touches.size === 1) this.touches.set(event.pointerId, [event.offsetX, event.offsetY]);
        if (press) {
            const [right, down] = [event.offsetX - press.left, event.offsetY - press.top];
            if (Math.hypot(right, down) > DRAG_PIXELS) press.moved = true;
            if (press.moved && press.pans) {
                [press.left, press.top] = [event.offsetX, event.offsetY];
                this.pan(right, down);
                return;
            }
        }
        const place = app.camera.placeAt(event.offsetX, event.offsetY);
        this.pointer = place;
        const shown = [place[0], app.state.showsYNegated ? -place[1] : place[1]];
        const [x, y] = shown.map(
            value => value.toFixed(
                app.state.kind !== 'board' ? 0 :
                    app.state.pitch < 0.05 ? 5 :
                                             3));
        this.position.textContent = `x ${x}   y ${y}`;
        if (app.tool.hover) app.tool.hover(place);
        if (!press) app.card.follow(place);
    }

    /** @param {PointerEvent} event */
    up(event) {
        const {app, press} = this;
        this.press = null;
        this.touches.delete(event.pointerId);
        if (!press || event.button !== 0) return;
        const {tool} = app;
        const place = app.camera.placeAt(event.offsetX, event.offsetY);
        app.inTurn(async () => {
            if (!press.moved && tool.click) await tool.click(place, event);
            if (press.moved && !press.pans && tool.drop) await tool.drop(place);
        });
    }
}
