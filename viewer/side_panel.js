'use strict';

/** @param {string} name @param {unknown} value @returns {HTMLElement} */
function reportEntry(name, value) {
    const label = name.replace(/_/g, ' ');
    if (typeof value !== 'object' || value === null) {
        return field(label, typeof value === 'number' ? figure(value) : String(value));
    }
    const entries = Object.entries(value);
    if (entries.length === 0) return field(label, 'none');
    const group = element('details', {}, element('summary', {}, `${label} (${entries.length})`));
    const numbered = (/** @type {string} */ key) => Array.isArray(value) ? String(Number(key) + 1) : key;
    group.addEventListener('toggle', () => {
        for (const [key, inner] of entries) group.append(reportEntry(numbered(key), inner));
    }, {once: true});
    return group;
}

/** The tabs on the right: open connections, violations, matched lengths, and the report or the warnings. */
class SidePanel {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.notes = element('section', {id: 'report', class: 'pane'});
        const entries = Object.entries(app.source.report || {}).map(([name, value]) => reportEntry(name, value));
        this.warnings = div('');
        this.notes.append(this.warnings, ...entries);
        const tab = (/** @type {'open'|'violations'|'matches'|'notes'} */ name) =>
            button('', () => this.open(name), {id: `tab-${name}`});
        this.tabs = {open: tab('open'), violations: tab('violations'), matches: tab('matches'), notes: tab('notes')};
        this.tabs.matches.textContent = 'Lengths';
        this.tabs.matches.hidden = app.state.kind !== 'board';
        this.root = element(
            'aside', {class: 'right'}, div('tabs', ...Object.values(this.tabs)), app.findings.root, app.matches.root,
            this.notes, app.readOnly ? '' : app.runPanel.root);
        this.open('open');
    }

    /** @param {'open'|'violations'|'matches'|'notes'} name */
    open(name) {
        for (const [other, tab] of Object.entries(this.tabs)) tab.classList.toggle('current', other === name);
        this.notes.hidden = name !== 'notes';
        this.app.matches.show(name === 'matches');
        this.app.findings.root.hidden = name === 'notes' || name === 'matches';
        if (name === 'open' || name === 'violations') this.app.findings.switchTo(name);
    }

    refresh() {
        const {figures, warnings} = this.app.state;
        this.tabs.open.textContent = `Open ${figure(figures.open)}`;
        this.tabs.violations.textContent = `Violations ${figure(figures.violations)}`;
        this.tabs.notes.textContent = this.app.readOnly ? 'Report' : `Warnings ${warnings.length}`;
        if (this.warnings.textContent !== warnings.join('')) {
            this.warnings.replaceChildren(...warnings.map(warning => div('warning', warning)));
        }
    }
}
