import type {
	IExecuteFunctions,
	INodeExecutionData,
	INodeType,
	INodeTypeDescription,
	IPollFunctions,
} from 'n8n-workflow';

import { credentialTestOf } from '../common/trigger/credentialTest';
import { eventProperties, notice } from '../common/trigger/description';
import { modeOption } from '../common/trigger/options';
import { outputsOf, subtitleOf } from '../common/trigger/select';
import { pollOptions, refEncodingOption } from './options';
import { outputPolled } from './poll/execute';
import { poll } from './poll/poll';
import { provider } from './provider';

export class CaskChainTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Cask Chain Trigger',
		name: 'caskChainTrigger',
		icon: { light: 'file:../../icons/cask.svg', dark: 'file:../../icons/cask.dark.svg' },
		group: ['trigger'],
		version: [1.1],
		subtitle: subtitleOf(provider),
		description:
			'Starts the workflow on Cask subscription events, read from the chain with no bridge',
		defaults: { name: 'Cask Chain Trigger' },
		polling: true,
		inputs: [],
		outputs: outputsOf(provider),
		credentials: [{ name: 'caskChainApi', testedBy: 'caskChainApiTest' }],
		properties: [
			notice(
				'setup',
				'There is nothing to set up in Cask. Give the credential your Chain ID, your Provider Addresses and an RPC URL, then publish the workflow.',
			),
			...eventProperties(provider, [modeOption, refEncodingOption, ...pollOptions]),
		],
	};

	methods = { credentialTest: { caskChainApiTest: credentialTestOf(provider) } };

	async poll(this: IPollFunctions): Promise<INodeExecutionData[][] | null> {
		return await poll(this);
	}

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return await outputPolled(this);
	}
}
