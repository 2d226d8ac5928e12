'use strict';

const POOR_COUPLING = 0.5;

/** Differential pairs and matched groups, with their lengths as they are now. */
class MatchPanel {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.root = element('div', {id: 'matches', class: 'pane', hidden: ''});
        this.update = app.errand(async () => {
            if (this.root.hidden) return;
            const rows = (await app.source.call('matches', {})).map(match => this.rowOf(match));
            this.root.replaceChildren(
                ...rows.length > 0 ? rows : [div('none', 'There is no pair and no matched group.')]);
        });
    }

    /** @param {boolean} shown */
    show(shown) {
        this.root.hidden = !shown;
        if (shown) this.update.now();
    }

    /** @param {Match} match */
    rowOf({nets, skew, tolerance, coupled}) {
        const {app} = this;
        const length = (/** @type {number} */ value) => `${value.toFixed(3)} ${app.state.unit}`;
        const note = (/** @type {string} */ text, /** @type {boolean} */ bad) =>
            element('span', {class: bad ? 'bad' : 'quiet'}, text);
        const whole = nets.every(net => net.open === 0);
        const limit = tolerance === null ? '' : ` of ${length(tolerance)}`;
        const row = element(
            'button', {class: 'item'},
            div('row spread',
                coupled === null ? `Group of ${nets.length}` :
                                   note(`${Math.round(100 * coupled)}% coupled`, whole && coupled < POOR_COUPLING),
                whole ? note(`skew ${length(skew)}${limit}`, tolerance !== null && skew > tolerance) :
                        note('open', true)),
            ...nets.map(net => div('row spread', div('name', net.name), div('amount', length(net.length)))));
        row.addEventListener('click', () => {
            app.selection.clear();
            for (const {net} of nets) app.selection.addNet(net);
            app.stage.show(nets.map(net => net.box).reduce(boxRound));
        });
        return row;
    }
}
