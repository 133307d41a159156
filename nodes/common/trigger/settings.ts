import type { IHookFunctions } from 'n8n-workflow';

import { nodeTransport } from '../api/transport';
import { filled, isObject, listed, type Form } from '../json';
import type { Access, Provider } from '../provider';

export const ALL_EVENTS = '*';

/** What every context of n8n has in common, as far as the pack uses it. */
export type Context = Pick<IHookFunctions, 'getNode' | 'getWorkflow' | 'getCredentials' | 'logger'>;

export interface Settings {
	/** The names that are selected one by one, in the order of selection. */
	events: string[];
	allEvents: boolean;
	otherEvents: string[];
	authentication: string;
	output: string;
	useSample: boolean;
	options: Form;
}

/** `parameter` hides that n8n's contexts differ in the arguments of `getNodeParameter`. */
export function readSettings(parameter: (name: string, fallback: string) => unknown): Settings {
	const selected = listed([parameter('events', ALL_EVENTS)].flat().join());
	const collection = parameter('options', '');
	const options = isObject(collection) ? collection : {};
	return {
		events: selected.filter((name) => name !== ALL_EVENTS),
		allEvents: selected.includes(ALL_EVENTS),
		otherEvents: listed(options.otherEvents),
		authentication: filled(parameter('authentication', '')),
		output: filled(parameter('output', '')),
		useSample: parameter('useSample', '') === true,
		options,
	};
}

export function settingsOf(context: Pick<IHookFunctions, 'getNodeParameter'>): Settings {
	return readSettings((name, fallback) => context.getNodeParameter(name, fallback));
}

export function hasCredential(context: Context, provider: Provider): boolean {
	return context.getNode().credentials?.[provider.credential] !== undefined;
}

/** The credential is optional. A node without one gets an empty form. */
export async function readCredential(context: Context, provider: Provider): Promise<Form> {
	return hasCredential(context, provider) ? await context.getCredentials(provider.credential) : {};
}

export type CallingContext = Context & { helpers: Parameters<typeof nodeTransport>[0] };

export async function readAccess(context: CallingContext, provider: Provider): Promise<Access> {
	return {
		credential: await readCredential(context, provider),
		transport: nodeTransport(context.helpers),
	};
}

/** Whether n8n is taking up a workflow that was published earlier, with nobody there to see. */
export function isRestart(context: Pick<IHookFunctions, 'getActivationMode'>): boolean {
	return ['init', 'leadershipChange'].includes(context.getActivationMode());
}

/** Tells this node from every other one in the process. */
export function nodeKey(context: Context): string {
	return `${context.getWorkflow().id}/${context.getNode().id}`;
}

export function log(context: Context, level: 'debug' | 'warn', message: string): void {
	context.logger[level](`${context.getNode().name}: ${message}`, {
		workflowId: context.getWorkflow().id,
	});
}
