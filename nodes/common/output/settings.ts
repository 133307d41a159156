import type { IExecuteFunctions, IHookFunctions } from 'n8n-workflow';

import { filled, isObject, listed, type Form } from '../data/json';
import { readTriggerOptions } from '../input/triggerOptions';

export const ALL_EVENTS = '*';

export interface Settings {
	/** The names that are selected one by one, in the order of selection. */
	events: string[];
	allEvents: boolean;
	otherEvents: string[];
	authentication: string;
	output: string;
	useSample: boolean;
	options: Form;
	/** Why one of the options cannot be read. */
	optionProblem?: string | null;
}

/** `parameter` hides that n8n's contexts differ in the arguments of `getNodeParameter`. */
export function readSettings(parameter: (name: string, fallback: string) => unknown): Settings {
	const selected = listed([parameter('events', ALL_EVENTS)].flat().join());
	const collection = parameter('options', '');
	const { options, problem } = readTriggerOptions(isObject(collection) ? collection : {});
	return {
		events: selected.filter((name) => name !== ALL_EVENTS),
		allEvents: selected.includes(ALL_EVENTS),
		otherEvents: listed(options.otherEvents),
		authentication: filled(parameter('authentication', '')),
		output: filled(parameter('output', '')),
		useSample: parameter('useSample', '') === true,
		options,
		optionProblem: problem,
	};
}

export function settingsOf(context: Pick<IHookFunctions, 'getNodeParameter'>): Settings {
	return readSettings((name, fallback) => context.getNodeParameter(name, fallback));
}

export function executeSettings(context: IExecuteFunctions): Settings {
	return readSettings((name, fallback) => context.getNodeParameter(name, 0, fallback));
}

/** What keeps a trigger from being published. */
export function selectionProblem(settings: Settings): string | null {
	const { events, allEvents, otherEvents, optionProblem = null } = settings;
	const any = allEvents || events.length + otherEvents.length > 0;
	return any ? optionProblem : 'No event is selected. Choose at least one under Events.';
}
