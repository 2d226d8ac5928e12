'use strict';

/** The engine's no to a call. */
class Refusal extends Error {
    /** @param {string} reason @param {Place|null} at */
    constructor(reason, at = null) {
        super(reason);
        this.at = at;
    }
}

/** The server does not answer, or it is a new one with another token. */
class ServerGone extends Error {}

/** @implements {Source} */
class ServerSource {
    /** @param {string} token */
    constructor(token) {
        this.token = token;
        /** @type {Source['report']} */
        this.report = null;
        this.bytesReceived = 0;
    }

    /**
     * @template {keyof Api} Name
     * @param {Name} name @param {Api[Name][0]} request @returns {Promise<Api[Name][1]>}
     */
    async call(name, request) {
        let response, body;
        try {
            response = await fetch(`/api/${name}`, {
                method: 'POST',
                headers: {'X-Weft-Token': this.token, 'Content-Type': 'application/json'},
                body: JSON.stringify(request),
                keepalive: name === 'remember',
            });
            body = await response.arrayBuffer();
        } catch (error) {
            throw new ServerGone();
        }
        if (response.status === 401 || response.status === 403) throw new ServerGone();
        this.bytesReceived += body.byteLength;
        if (response.headers.get('Content-Type') === 'application/octet-stream') return body;
        const answer = JSON.parse(new TextDecoder().decode(body));
        if (!response.ok) throw new Refusal(answer.error, answer.at);
        return answer;
    }
}
