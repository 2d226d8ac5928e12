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
        const names = snapshot.nets.map(net => net.name);
        const unknown = `This page holds the causes of only the first ${
            snapshot.causes.length} open connections; weft view finds any.`;
        /** @type {{[Name in keyof Api]?: (request: Api[Name][0]) => Api[Name][1]}} */
        this.answers = {
            state: () => snapshot.state,
            scene: request => ({shapes: this.shapesFor(request), names}),
            net: ({net}) => snapshot.nets[net],
            search: ({text}) => this.search(text.toLowerCase()),
            list: ({what, first}) => snapshot[what].slice(first, first + 200),
            cause: ({index}) => ({text: snapshot.causes[index] || unknown, at: null}),
            load: ({layer = -1}) => snapshot.loads[layer + 1],
            neck: () => snapshot.neck,
            matches: () => snapshot.matches,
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
    shapesFor({box, hidden, nets}) {
        const shown = this.snapshot.state.layers.map((_, layer) => layer).filter(layer => !hidden.includes(layer));
        return this.index.within(box)
            .filter(shape => !nets || nets.includes(shape[3]))
            .filter(shape => shape[0] > KIND.part || shown.some(layer => liesOn(shape, layer)));
    }

    /** @param {string} text */
    search(text) {
        /** @type {Found[]} */
        const all = this.snapshot.nets.map(({name, box}, id) => ({kind: 'net', id, name, box}));
        for (const shape of this.snapshot.shapes) {
            if (shape[0] === KIND.part) all.push({kind: 'part', id: shape[4], name: shape[7], box: boundsOf(shape)});
            if (shape[0] === KIND.pad) all.push({kind: 'pad', id: shape[3], name: shape[7], box: boundsOf(shape)});
        }
        const position = (/** @type {Found} */ found) => found.name.toLowerCase().indexOf(text);
        return all.filter(found => position(found) >= 0)
            .sort((a, b) => position(a) - position(b) || a.name.length - b.name.length)
            .slice(0, 50);
    }
}
