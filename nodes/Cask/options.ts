import type { INodeProperties } from 'n8n-workflow';

import { DEFAULT_RANGE } from './poll/settings';

export const refEncodingOption: INodeProperties = {
	displayName: 'Reference Encoding',
	name: 'refEncoding',
	type: 'options',
	default: 'auto',
	options: [
		{ name: 'Detect Automatically', value: 'auto' },
		{ name: 'Hex', value: 'hex' },
		{ name: 'Number', value: 'number' },
		{ name: 'Text', value: 'text' },
		{ name: 'UUID', value: 'uuid' },
	],
	description:
		"How your checkout writes a subscription's ref, which becomes the customer's reference",
};

export const pollOptions: INodeProperties[] = [
	{
		displayName: 'Confirmations',
		name: 'confirmations',
		type: 'number',
		typeOptions: { minValue: 0, numberPrecision: 0 },
		default: 64,
		description:
			"How many blocks to stay behind the newest. Without this option the trigger reads up to the chain's finalized block.",
	},
	{
		displayName: 'Max Block Range',
		name: 'maxBlockRange',
		type: 'number',
		typeOptions: { minValue: 1, numberPrecision: 0 },
		default: DEFAULT_RANGE,
		description:
			'How many blocks to ask for at once. The trigger asks for fewer when the node declines.',
	},
	{
		displayName: 'Start Block',
		name: 'startBlock',
		type: 'number',
		typeOptions: { minValue: 0, numberPrecision: 0 },
		default: 0,
		description:
			'The block to start reading at, or 0 to start now. Changing it starts again from there.',
	},
];
