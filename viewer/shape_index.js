'use strict';

const INDEX_CELLS = 64;

/** Finds the shapes in a box through a uniform grid, and keeps their order. */
class ShapeIndex {
    /** @param {Shape[]} shapes @param {Box} box */
    constructor(shapes, box) {
        this.shapes = shapes;
        this.box = box;
        this.bounds = shapes.map(boundsOf);
        /** @type {number[][]} */
        this.cells = Array.from({length: INDEX_CELLS * INDEX_CELLS}, () => []);
        this.bounds.forEach((bounds, number) => this.visit(bounds, cell => cell.push(number)));
    }

    /** @param {Box} box @param {(cell: number[]) => void} action */
    visit(box, action) {
        const [left, low, right, high] = box.map((value, side) => {
            const start = this.box[side % 2];
            const share = (value - start) / (this.box[side % 2 + 2] - start || 1);
            return Math.max(0, Math.min(INDEX_CELLS - 1, Math.floor(share * INDEX_CELLS)));
        });
        for (let row = low; row <= high; ++row) {
            for (let column = left; column <= right; ++column) action(this.cells[row * INDEX_CELLS + column]);
        }
    }

    /** @param {Box} box */
    within(box) {
        const near = new Uint8Array(this.shapes.length);
        this.visit(box, cell => cell.forEach(number => near[number] = 1));
        return this.shapes.filter((_, number) => near[number] && overlap(this.bounds[number], box));
    }
}
