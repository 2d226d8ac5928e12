'use strict';

/** Work that is never under way twice at once. Wishes that come meanwhile make it run once more. */
class Errand {
    /** @param {() => Promise<void>} work @param {(error: unknown) => void} fail */
    constructor(work, fail) {
        this.work = work;
        this.fail = fail;
        this.timer = 0;
        this.wanted = false;
        /** @type {Promise<void>|null} */
        this.running = null;
    }

    get idle() { return !this.timer && !this.running; }

    /**
     * Runs once it has not been asked again for a while.
     * @param {number} milliseconds
     */
    after(milliseconds) {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.now(), milliseconds);
    }

    now() {
        clearTimeout(this.timer);
        this.timer = 0;
        this.wanted = true;
        if (!this.running) this.running = this.drain();
        return this.running;
    }

    async drain() {
        while (this.wanted) {
            this.wanted = false;
            await this.work().catch(this.fail);
        }
        this.running = null;
    }
}
