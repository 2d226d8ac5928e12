'use strict';

const WIRE_KEYS = [
    ['V, Shift+V', 'While drawing: via to the next layer, or the one before'],
    ['Enter', 'While drawing: take the router\'s dashed way'],
    ['Shift+Enter', 'While drawing on a board: end the wire here'],
    ['Backspace', 'While drawing: one point back'],
    ['R, H', 'While dragging a part: turn it'],
];

/**
 * A key as `Command` writes it.
 * @param {KeyboardEvent} event
 */
function keyName(event) {
    const letter = /^[a-z]$/i.test(event.key);
    const key = letter ? event.key.toUpperCase() : {'=': '+', Backspace: 'Delete'}[event.key] || event.key;
    return `${event.ctrlKey || event.metaKey ? 'Ctrl+' : ''}${letter && event.shiftKey ? 'Shift+' : ''}${key}`;
}

/** Offers the commands as buttons, as keys, and in the help. */
class ToolBar {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.commands = commandsOf(app);
        /** @type {Map<Command, HTMLButtonElement>} */
        this.buttons = new Map();
        const groups = [0, 1, 2, 3].map(() => div('group'));
        for (const command of this.commands) {
            if (command.group === undefined) continue;
            const made = button(command.label, () => this.perform(command), {id: command.id});
            this.buttons.set(command, made);
            groups[command.group].append(made);
        }
        this.title = div('title');
        this.root = element('header', {}, div('brand', 'Weft'), this.title, ...groups);
        const keys = [
            ...this.commands.filter(each => each.help).map(each => [each.key, each.help]),
            ...app.readOnly ? [] : WIRE_KEYS
        ];
        this.help = element(
            'dialog', {id: 'keys'}, element('h2', {}, 'Keys'),
            div('columns', ...keys.map(([key, help]) => field(help, element('kbd', {}, key)))));
        this.help.addEventListener('click', () => this.help.close());
        addEventListener('keydown', event => this.key(event));
        // A list that keeps the focus would swallow the keys.
        addEventListener('change', ({target}) => target instanceof HTMLSelectElement && target.blur());
    }

    /** @param {Command} command */
    perform(command) { this.app.inTurn(() => (!command.enabled || command.enabled()) && command.act()); }

    /** @param {KeyboardEvent} event */
    key(event) {
        const {target} = event;
        const {tool} = this.app;
        const name = keyName(event);
        if (this.help.open || event.altKey) return;
        if (target instanceof HTMLButtonElement && name === 'Enter') return;
        if (target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type !== 'checkbox')) {
            if (name === 'Escape') target.blur();
            if (name !== 'Ctrl+S') return;
        }
        if (!name.startsWith('Ctrl+') && tool.key && tool.key(event)) return event.preventDefault();
        const command = this.commands.find(each => each.key === (name === 'Ctrl+Y' ? 'Ctrl+Shift+Z' : name));
        if (!command) return;
        event.preventDefault();
        this.perform(command);
    }

    refresh() {
        const {state, readOnly} = this.app;
        /** @type {Record<string, string>} */
        const objects = {undo: state.undo, redo: state.redo, save: state.output};
        for (const [command, made] of this.buttons) {
            made.disabled = command.enabled !== undefined && !command.enabled();
            made.title = `${command.help} ${objects[command.id] || ''} (${command.key})`;
            if (command.pressed) made.setAttribute('aria-pressed', String(command.pressed()));
        }
        const note = readOnly ? 'read-only' : state.unsaved ? 'unsaved' : '';
        this.title.replaceChildren(element('span', {}, state.title), note && element('em', {}, note));
        document.title = `${note === 'unsaved' ? '• ' : ''}${state.title} – Weft`;
    }
}
