'use strict';

const FINDINGS_A_PAGE = 200;

/**
 * An open connection without its pads' coordinates, which the view shows anyway.
 * @param {string} text
 */
function briefly(text) { return text.replace(/^net /, '').replace(/ at \([-\d., ]+\)/g, ''); }

/** The list of open connections or of violations, and the one that the user has stepped to. */
class Findings {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        /** @type {'open'|'violations'} */
        this.what = 'open';
        this.first = 0;
        /** @type {Finding[]} */
        this.page = [];
        this.index = -1;
        /** @type {Finding|null} */
        this.current = null;
        /** @type {Place|null} */
        this.causeAt = null;
        this.count = div('quiet grow');
        this.list = element('div', {id: 'findings'});
        this.cause = element('div', {id: 'cause', hidden: ''});
        const previous = button('Previous', () => app.inTurn(() => this.step(-1)), {id: 'previous', title: 'P'});
        const next = button('Next', () => app.inTurn(() => this.step(1)), {id: 'next', title: 'N'});
        this.root = div('pane', div('row bar', this.count, previous, next), this.cause, this.list);
        this.update = app.errand(() => this.fetch());
        this.explain = app.errand(() => this.fetchCause());
    }

    get total() { return this.app.state.figures[this.what]; }

    /** @param {'open'|'violations'} what */
    switchTo(what) {
        if (what === this.what) return;
        this.what = what;
        this.first = 0;
        this.index = -1;
        this.update.now();
    }

    async fetch() {
        if (this.first >= this.total) this.first = 0;
        this.page = await this.app.source.call('list', {what: this.what, first: this.first});
        const current = JSON.stringify(this.current);
        const still = this.current ? this.page.findIndex(finding => JSON.stringify(finding) === current) : -1;
        // If it has been mended, the next one has moved up into its place.
        if (this.current) this.index = still < 0 ? Math.max(-1, this.index - 1) : this.first + still;
        if (still < 0) this.current = null;
        this.render();
    }

    render() {
        const {app, total} = this;
        const rows = this.page.map(({text}, i) => {
            const index = this.first + i;
            const label = this.what === 'open' ? briefly(text) : text;
            const row = button(label, () => app.inTurn(() => this.go(index)), {class: 'item', title: text});
            row.classList.toggle('current', this.current !== null && index === this.index);
            return row;
        });
        const after = this.first + rows.length;
        if (after < total) rows.push(button('More…', () => app.inTurn(() => this.go(after)), {class: 'item quiet'}));
        const none = this.what === 'open' ? 'Every connection is made.' : 'No rule is broken.';
        this.list.replaceChildren(...total > 0 ? rows : [div('none', none)]);
        this.count.textContent = this.current ? `${this.index + 1} of ${figure(total)}` : `${figure(total)} in all`;
        if (!this.current) this.cause.hidden = true;
        if (this.current) rows[this.index - this.first].scrollIntoView({block: 'nearest'});
        app.stage.redraw();
    }

    /** @param {number} by */
    async step(by) {
        this.app.sidePanel.open(this.what);
        if (this.total > 0) await this.go((Math.max(this.index + by, -1) + this.total) % this.total);
    }

    /** @param {number} index */
    async go(index) {
        const {app} = this;
        this.current = this.causeAt = null;
        this.first = index - index % FINDINGS_A_PAGE;
        await this.update.now();
        const finding = this.page[index - this.first];
        if (!finding) return;
        this.index = index;
        this.current = finding;
        app.selection.clear();
        app.selection.addNet(finding.net);
        app.stage.show(boxBetween(finding.from, finding.to));
        this.render();
        this.explain.now();
    }

    async fetchCause() {
        const {app, current, index} = this;
        this.cause.hidden = true;
        if (!current || this.what !== 'open') return;
        const {text, at} = await app.source.call('cause', {index});
        if (current !== this.current) return;
        const draw = () => app.inTurn(() => {
            app.use('wire');
            return app.wireTool.begin(current.from, current.layer);
        });
        this.causeAt = at;
        this.cause.replaceChildren(div('grow', text), app.readOnly ? '' : button('Draw it', draw, {id: 'draw-it'}));
        this.cause.hidden = false;
        app.stage.redraw();
    }

    /** @param {Pen} pen @param {Camera} camera */
    paint(pen, camera) {
        if (!this.current) return;
        for (const end of [this.current.from, this.current.to]) paintMarker(pen, camera, end, INK.accent, 14);
        if (this.causeAt) paintMarker(pen, camera, this.causeAt, INK.fault);
    }
}
