// After the reply: look up, drop repeats, build the item, shape it and route it.
import { NodeOperationError, type IExecuteFunctions, type INodeExecutionData } from 'n8n-workflow';

import { explain } from '../api/call';
import { nodeTransport } from '../api/transport';
import { buildItem } from '../item/build';
import { shape } from '../item/shape';
import type { Delivery, Provider } from '../provider';
import { takeOver, takeOverRefusal } from './handover';
import { dropRepeats } from './repeats';
import { outputCount, outputIndex } from './select';
import { log, readCredential, readSettings, type Settings } from './settings';

export function executeSettings(context: IExecuteFunctions): Settings {
	return readSettings((name, fallback) => context.getNodeParameter(name, 0, fallback));
}

export function hint(context: IExecuteFunctions, message: string): void {
	context.addExecutionHints({ message, type: 'info', location: 'outputPane' });
}

async function lookUp(
	context: IExecuteFunctions,
	provider: Provider,
	delivery: Delivery,
): Promise<Delivery[]> {
	if (delivery.sample || !provider.lookUp) return [delivery];
	const access = {
		credential: await readCredential(context, provider).catch(() => ({})),
		transport: nodeTransport(context.helpers),
	};
	const completed = await provider.lookUp(delivery, access).catch((error: unknown) => {
		throw new NodeOperationError(context.getNode(), explain(error), {
			description: 'The event is not lost. Retry this execution once the cause is gone.',
		});
	});
	if (completed.length === 0) {
		const message = `The look-up contradicts this ${provider.label} delivery, so it gave no item.`;
		log(context, 'warn', message);
		hint(context, message);
	}
	return completed;
}

export async function emit(
	context: IExecuteFunctions,
	provider: Provider,
	deliveries: Delivery[],
	settings: Settings,
): Promise<INodeExecutionData[][]> {
	const { options } = settings;
	const fresh =
		options.keepDuplicates === true ? deliveries : await dropRepeats(context, deliveries);
	if (fresh.length < deliveries.length) {
		hint(
			context,
			'A repeat of an earlier event was dropped. "Keep Duplicates" lets repeats through.',
		);
	}
	const outputs = Array.from({ length: outputCount(settings) }, (): INodeExecutionData[] => []);
	for (const delivery of fresh) {
		const json = shape(buildItem(provider, delivery, options), settings.output);
		outputs[outputIndex(delivery, settings)]?.push({ json, pairedItem: { item: 0 } });
	}
	return outputs;
}

function sampleHint({ useSample, options }: Settings): string {
	const live = useSample ? 'turn off "Test With Sample Data"' : 'select a credential';
	const lookUps = options.lookUp === true ? ' Samples are not looked up.' : '';
	return `This is sample data.${lookUps} To listen for a real event, ${live}.`;
}

export async function output(
	context: IExecuteFunctions,
	provider: Provider,
): Promise<INodeExecutionData[][]> {
	const input = context.getInputData();
	const refusal = takeOverRefusal(input);
	if (refusal !== null) {
		throw new NodeOperationError(context.getNode(), refusal, {
			description: 'Change the settings or send another event, then execute this step again.',
		});
	}

	const settings = executeSettings(context);
	let deliveries = takeOver(input);
	if (deliveries.some(({ sample }) => sample)) hint(context, sampleHint(settings));
	if (settings.options.lookUp === true) {
		const completed = deliveries.map(async (delivery) => await lookUp(context, provider, delivery));
		deliveries = (await Promise.all(completed)).flat();
	}
	return await emit(context, provider, deliveries, settings);
}
