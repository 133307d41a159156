import type {
	IExecuteFunctions,
	IHookFunctions,
	INodeExecutionData,
	INodeType,
	INodeTypeDescription,
	IWebhookFunctions,
	IWebhookResponseData,
} from 'n8n-workflow';

import { credentialTestOf } from '../common/trigger/credentialTest';
import { triggerPanelOf, webhook, webhookProperties } from '../common/trigger/description';
import { output } from '../common/trigger/execute';
import { currencyOption, modeOption } from '../common/trigger/options';
import { prepare } from '../common/trigger/prepare';
import { outputsOf, subtitleOf } from '../common/trigger/select';
import { receive } from '../common/trigger/webhook';
import { provider } from './provider';

export class UpzeloTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Upzelo Trigger',
		name: 'upzeloTrigger',
		icon: { light: 'file:../../icons/upzelo.svg', dark: 'file:../../icons/upzelo.dark.svg' },
		group: ['trigger'],
		version: [1.1],
		subtitle: subtitleOf(provider),
		description: 'Starts the workflow on Upzelo subscription retention and cancellation events',
		defaults: { name: 'Upzelo Trigger' },
		...triggerPanelOf(provider),
		inputs: [],
		outputs: outputsOf(provider),
		credentials: [{ name: 'upzeloApi', testedBy: 'upzeloApiTest' }],
		webhooks: [webhook],
		properties: webhookProperties(provider, {
			where: 'In Upzelo, open Developer > Webhooks and paste',
			options: [
				currencyOption,
				modeOption,
				{
					displayName: 'Timezone',
					name: 'timezone',
					type: 'string',
					default: 'UTC',
					placeholder: 'e.g. Europe/London',
					description: "The zone of Upzelo's dates, which name none",
				},
			],
		}),
	};

	methods = { credentialTest: { upzeloApiTest: credentialTestOf(provider) } };

	// Upzelo documents no API for its webhooks, so there is nothing to create or delete.
	webhookMethods = {
		default: {
			async checkExists(this: IHookFunctions): Promise<boolean> {
				return await prepare(this, provider);
			},
			async create(this: IHookFunctions): Promise<boolean> {
				return true;
			},
			async delete(this: IHookFunctions): Promise<boolean> {
				return true;
			},
		},
	};

	async webhook(this: IWebhookFunctions): Promise<IWebhookResponseData> {
		return await receive(this, provider);
	}

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return await output(this, provider);
	}
}
