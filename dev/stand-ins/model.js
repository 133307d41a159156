const { serve } = require('./server');

function completion(message, reason) {
	const choices = [{ index: 0, message: { role: 'assistant', ...message }, finish_reason: reason }];
	const usage = { prompt_tokens: 1, completion_tokens: 1, total_tokens: 2 };
	return { body: { id: 'scripted', object: 'chat.completion', model: 'scripted', choices, usage } };
}

/**
 * In place of a language model, behind OpenAI's chat API. It calls the first tool with each entry
 * of `script` in turn, and then ends. `results` are the tool's answers as the model was told them.
 */
async function startModel() {
	const model = await serve(({ json: { messages, tools } }) => {
		model.tool = tools[0].function;
		model.results = messages.filter(({ role }) => role === 'tool').map(({ content }) => content);
		const turn = model.results.length;
		if (turn >= model.script.length) return completion({ content: 'Done.' }, 'stop');
		const call = { name: model.tool.name, arguments: JSON.stringify(model.script[turn]) };
		const calls = [{ id: `call_${turn}`, type: 'function', function: call }];
		return completion({ content: null, tool_calls: calls }, 'tool_calls');
	});
	return Object.assign(model, { script: [], credential: { apiKey: 'scripted', url: model.url } });
}

module.exports = { startModel };
