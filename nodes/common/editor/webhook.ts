// What the editor shows of a webhook trigger.
import type { INodeProperties, INodeTypeDescription, IWebhookDescription } from 'n8n-workflow';

import type { WebhookSource } from '../webhook/source';
import { eventProperties, notice } from './events';
import { sampleAddressOption } from './options';

/** It must hold no expression. n8n would start a sandbox for each one, on every request. */
export const webhook: IWebhookDescription = {
	name: 'default',
	httpMethod: 'POST',
	path: 'webhook',
	responseMode: 'onReceived',
	responseData: 'noData',
};

export function triggerPanelOf({
	label,
}: WebhookSource): Pick<INodeTypeDescription, 'eventTriggerDescription' | 'activationMessage'> {
	return {
		eventTriggerDescription: `Waiting for ${label} to call the test URL`,
		activationMessage: `${label} can now send events to the production URL.`,
	};
}

function authenticationProperty({ signatureHeader }: WebhookSource): INodeProperties {
	const signature = {
		name: 'Signature',
		value: 'signature',
		description: "Check each body's signature with the credential's Signing Key",
	};
	const options = [
		...(signatureHeader ? [signature] : []),
		{
			name: 'Secret',
			value: 'secret',
			description:
				"Require the credential's Webhook Secret in the URL, or as a Basic password or Bearer token",
		},
		{ name: 'None', value: 'none', description: 'Accept events from anyone who knows the URL' },
	];
	const property: INodeProperties = {
		displayName: 'Authentication',
		name: 'authentication',
		type: 'options',
		noDataExpression: true,
		default: 'secret',
		options,
	};
	return signatureHeader ? { ...property, default: 'signature' } : property;
}

export interface Setup {
	/** Where to click in the product. The text ends with "paste", and the URL's description follows. */
	where: string;
	/** A mistake that is permanent or harmful. */
	caution?: string;
	/** When to use the provider's polling trigger instead. */
	alternative?: string;
	options?: INodeProperties[];
}

export function webhookProperties(source: WebhookSource, setup: Setup): INodeProperties[] {
	const url = 'the Production URL (under Webhook URLs above)';
	const withSecret =
		'your finished URL. That is the Production URL, then ?secret= and the Webhook Secret. To have both made for you, copy a URL under Webhook URLs above, and paste it into the Webhook Secret of a new credential';
	return [
		authenticationProperty(source),
		notice('setupWithSecret', `${setup.where} ${withSecret}.`, ['secret']),
		notice('setup', `${setup.where} ${url}.`, ['signature', 'none']),
		...(setup.caution ? [notice('caution', `Caution: ${setup.caution}`)] : []),
		...(setup.alternative ? [notice('alternative', setup.alternative)] : []),
		...eventProperties(source, [sampleAddressOption, ...(setup.options ?? [])]),
	];
}
