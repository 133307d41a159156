// The Wait for Workflow option, which makes the time of the reply depend on a parameter.
import * as n8n from 'n8n-workflow';

import { webhook } from '../../common/editor/webhook';

/**
 * n8n copies this function's source into an expression, so it may use nothing outside itself. A
 * trigger with a secret in its URL never waits, and `setupProblem` tells the user why.
 */
const responseMode = (parameters: {
	authentication?: string;
	options?: { waitForWorkflow?: boolean };
}): string =>
	parameters.options?.waitForWorkflow && parameters.authentication !== 'secret'
		? 'lastNode'
		: 'onReceived';

/** An expression costs n8n a sandbox per request. Newer releases can call the function instead. */
export const waitingWebhook: n8n.IWebhookDescription = {
	...webhook,
	...(typeof n8n.webhookDescriptionFields === 'function'
		? n8n.webhookDescriptionFields({ responseMode: n8n.fromFunction(responseMode) })
		: { responseMode: `={{(${String(responseMode)})($parameter)}}` }),
};
