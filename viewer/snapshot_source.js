'use strict';

/**
 * Answers from the data in the page itself.
 * @implements {Source}
 */
class SnapshotSource {
    /** @param {Snapshot} snapshot */
    constructor(snapshot) {
        this.snapshot = snapshot;
        this.report = snapshot.report;
        this.index = new ShapeIndex(snapshot.shapes, snapshot.state.box);
        /** @type {{[Name in keyof Api]?: (request: Api[Name][0]) => Api[Name][1]}} */
        this.answers = {
            state: () => snapshot.state,
            scene: request => ({shapes: this.shapesFor(request)}),
            net: ({net}) => snapshot.nets[net],
            search: ({text}) => this.search(text.toLowerCase()),
            list: ({what, first}) => snapshot[what].slice(first, first + 200),
            cause: ({index}) => ({text: snapshot.causes[index] || '', at: null}),
            load: () => snapshot.load,
            remember: () => ({}),
        };
    }

    /**
     * @template {keyof Api} Name
     * @param {Name} name @param {Api[Name][0]} request @returns {Promise<Api[Name][1]>}
     */
    async call(name, request) {
        const answer = this.answers[name];
        if (!answer) throw new Refusal('This page is read-only.');
        return answer(request);
    }

    /** @param {SceneRequest} request */
    shapesFor({box, hidden, net}) {
        const shown = this.snapshot.state.layers.map((_, layer) => layer).filter(layer => !hidden.includes(layer));
        return this.index.within(box)
            .filter(shape => net === undefined || shape[3] === net)
            .filter(shape => shape[0] >= KIND.part || shown.some(layer => liesOn(shape, layer)));
    }

    /** @param {string} text */
    search(text) {
        /** @type {Found[]} */
        const all = this.snapshot.nets.map(({name, box}, id) => ({kind: 'net', id, name, box}));
        for (const shape of this.snapshot.shapes) {
            if (shape[0] === KIND.part) all.push({kind: 'part', id: shape[4], name: shape[7], box: boundsOf(shape)});
        }
        const position = (/** @type {Found} */ found) => found.name.toLowerCase().indexOf(text);
        return all.filter(found => position(found) >= 0)
            .sort((a, b) => position(a) - position(b) || a.name.length - b.name.length)
            .slice(0, 50);
    }
}
