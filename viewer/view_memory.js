'use strict';

/** Has the engine keep where the user is looking. */
class ViewMemory {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.store = app.errand(async () => {
            const {camera: {x, y, scale}, layer, hidden, congestion} = app;
            await app.source.call(
                'remember', {view: {x, y, scale, layer, hidden: [...hidden], heat: congestion.shown}});
        });
        addEventListener('pagehide', () => this.store.idle || this.store.now());
    }

    note() { this.store.after(400); }

    /** The view comes from a file, so nothing in it is taken on trust. */
    restore() {
        const {app} = this;
        const {x, y, scale, layer, hidden, heat} = Object(app.state.view);
        if (![x, y, scale].every(Number.isFinite)) return app.stage.fit();
        Object.assign(app.camera, {x, y, scale: app.stage.limited(scale)});
        if (Number.isInteger(layer) && layer in app.state.layers) app.layer = layer;
        if (Array.isArray(hidden)) app.hidden = new Set(hidden.filter(each => Number.isInteger(each) && each >= 0));
        if (heat === true) app.congestion.toggle();
    }
}
