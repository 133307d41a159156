/** The least that a community trigger can do: what it costs is n8n's own cost. */
class EmptyTrigger {
	description = {
		displayName: 'Empty Trigger',
		name: 'emptyTrigger',
		group: ['trigger'],
		version: 1.1,
		description: 'Passes every request on as it is',
		defaults: { name: 'Empty Trigger' },
		inputs: [],
		outputs: ['main'],
		// It is never read. n8n checks access to a selected credential before every execution.
		credentials: [{ name: 'httpHeaderAuth' }],
		webhooks: [
			{
				name: 'default',
				httpMethod: 'POST',
				responseMode: 'onReceived',
				responseData: 'noData',
				path: 'webhook',
			},
		],
		properties: [],
	};

	async webhook() {
		return { workflowData: [[{ json: this.getBodyData() }]] };
	}
}

module.exports = { EmptyTrigger };
