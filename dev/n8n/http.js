const http = require('node:http');

/**
 * Sends one request with exactly the given headers; `fetch` would add a Content-Type of its own.
 * @returns {Promise<{ status: number, headers: object, text: string }>}
 */
function send(method, url, body, { headers, agent = false, timeout = 120_000 } = {}) {
	return new Promise((resolve, reject) => {
		const request = http.request(url, { method, headers, agent, timeout }, (response) => {
			let text = '';
			response.setEncoding('utf8');
			response.on('data', (chunk) => (text += chunk));
			response.on('error', reject);
			response.on('end', () =>
				resolve({ status: response.statusCode, headers: response.headers, text }),
			);
		});
		request.on('timeout', () => request.destroy(new Error(`No reply within ${timeout} ms`)));
		request.on('error', reject);
		request.end(body);
	});
}

/**
 * Posts a string or Buffer as it is, and anything else as JSON text. There is no Content-Type
 * unless `options.headers` has one; `Transfer-Encoding: chunked` there drops the Content-Length.
 */
function post(url, body, options) {
	const isRaw = typeof body === 'string' || ArrayBuffer.isView(body);
	return send('POST', url, isRaw ? body : JSON.stringify(body), options);
}

module.exports = { post, send };
