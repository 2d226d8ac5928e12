'use strict';

/** Maps the design onto a rectangle of CSS pixels. */
class Camera {
    /** @param {boolean} yUp */
    constructor(yUp) {
        this.ySign = yUp ? -1 : 1;
        this.x = 0;
        this.y = 0;
        this.scale = 1;
        this.width = 1;
        this.height = 1;
    }

    /**
     * A copy that sees more on every side.
     * @param {number} pixels @returns {Camera}
     */
    widened(pixels) {
        const size = {width: this.width + 2 * pixels, height: this.height + 2 * pixels};
        return /** @type {Camera} */ (Object.assign(new Camera(false), this, size));
    }

    /** @param {number} x */
    screenX(x) { return (x - this.x) * this.scale + this.width / 2; }

    /** @param {number} y */
    screenY(y) { return (y - this.y) * this.scale * this.ySign + this.height / 2; }

    /** @param {number} left @param {number} top @returns {Place} */
    placeAt(left, top) {
        return [
            this.x + (left - this.width / 2) / this.scale, this.y + (top - this.height / 2) / this.scale * this.ySign
        ];
    }

    get box() { return boxBetween(this.placeAt(0, 0), this.placeAt(this.width, this.height)); }

    /**
     * Left, top, width and height on the screen.
     * @param {Box} box @returns {[number, number, number, number]}
     */
    rectangle(box) {
        const top = this.screenY(box[this.ySign > 0 ? 1 : 3]);
        return [this.screenX(box[0]), top, (box[2] - box[0]) * this.scale, (box[3] - box[1]) * this.scale];
    }

    /** @param {Box} box */
    scaleToFit(box) { return Math.min(this.width / (box[2] - box[0] || 1), this.height / (box[3] - box[1] || 1)); }

    /** @param {number} right @param {number} down */
    pan(right, down) { [this.x, this.y] = this.placeAt(this.width / 2 - right, this.height / 2 - down); }

    /**
     * Keeps what is at a pixel in its place.
     * @param {number} scale @param {number} left @param {number} top
     */
    zoomTo(scale, left, top) {
        const [x, y] = this.placeAt(left, top);
        this.scale = scale;
        this.pan(left - this.screenX(x), top - this.screenY(y));
    }
}
