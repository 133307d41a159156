// What the editor shows of every trigger.
import type {
	INodeProperties,
	INodePropertyOptions,
	INodeTypeDescription,
	IWebhookDescription,
} from 'n8n-workflow';

import type { EventRow, Provider } from '../provider';
import { sampleAddressOption, sharedOptions } from './options';
import { ALL_EVENTS } from './settings';

/** Free of expressions, each of which would cost n8n a sandbox per request. */
export const webhook: IWebhookDescription = {
	name: 'default',
	httpMethod: 'POST',
	path: 'webhook',
	responseMode: 'onReceived',
	responseData: 'noData',
};

export function triggerPanelOf({
	label,
}: Provider): Pick<INodeTypeDescription, 'eventTriggerDescription' | 'activationMessage'> {
	return {
		eventTriggerDescription: `Waiting for ${label} to call the test URL`,
		activationMessage: `${label} can now send events to the production URL.`,
	};
}

/** Plain text: the editor strips line breaks and bold type from a notice. */
export function notice(name: string, text: string, authentication?: string[]): INodeProperties {
	const displayOptions = authentication && { displayOptions: { show: { authentication } } };
	return { displayName: text, name, type: 'notice', default: '', ...displayOptions };
}

function eventOption({
	name,
	label,
	description,
	type,
	otherTypes = [],
}: EventRow): INodePropertyOptions {
	return {
		name: label,
		value: name,
		description: `${description} Type: ${[type, ...otherTypes].join(', ')}`,
	};
}

const byLabel = (a: string, b: string): number => (a < b ? -1 : 1);

/** The parameters that a webhook and a poller share. */
export function eventProperties(provider: Provider, options: INodeProperties[]): INodeProperties[] {
	const events = [...provider.events.values()].map(eventOption);
	return [
		{
			displayName: 'Events',
			name: 'events',
			type: 'multiOptions',
			noDataExpression: true,
			default: [ALL_EVENTS],
			options: [
				{
					name: 'All Events',
					value: ALL_EVENTS,
					description:
						'Every event, also those that this list lacks. Remove it to get only the events you pick.',
				},
				...events.sort((a, b) => byLabel(a.name, b.name)),
			],
			description: 'The events that start the workflow',
		},
		{
			displayName: 'Test With Sample Data',
			name: 'useSample',
			type: 'boolean',
			noDataExpression: true,
			default: false,
			description:
				'Whether a test in the editor shows a sample of each selected event at once. A published workflow never gets samples.',
		},
		{
			displayName: 'Output',
			name: 'output',
			type: 'options',
			noDataExpression: true,
			default: 'normalized',
			options: [
				{
					name: 'Normalized',
					value: 'normalized',
					description: 'The full item, the same for every billing product',
				},
				{
					name: 'Simplified',
					value: 'simplified',
					description: 'Ten flat fields, safe to map into a spreadsheet',
				},
				{ name: 'Raw', value: 'raw', description: 'The body as it was sent, without its secrets' },
			],
		},
		{
			displayName: 'Options',
			name: 'options',
			type: 'collection',
			placeholder: 'Add option',
			default: {},
			options: [...sharedOptions, ...options].sort((a, b) => byLabel(a.displayName, b.displayName)),
		},
	];
}

function authenticationProperty({ signatureHeader }: Provider): INodeProperties {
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
	/** Where to click, ending just before what to paste. */
	where: string;
	/** A mistake that is permanent or harmful. */
	caution?: string;
	options?: INodeProperties[];
}

export function webhookProperties(provider: Provider, setup: Setup): INodeProperties[] {
	const url = 'the Production URL (under Webhook URLs above)';
	const secret = 'followed by ?secret= and the Webhook Secret from your credential';
	return [
		authenticationProperty(provider),
		notice('setupWithSecret', `${setup.where} ${url}, ${secret}.`, ['secret']),
		notice('setup', `${setup.where} ${url}.`, ['signature', 'none']),
		...(setup.caution ? [notice('caution', `Caution: ${setup.caution}`)] : []),
		...eventProperties(provider, [sampleAddressOption, ...(setup.options ?? [])]),
	];
}
