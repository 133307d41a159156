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
import { currencyOption, lookUpOption } from '../common/trigger/options';
import { prepare } from '../common/trigger/prepare';
import { outputsOf, subtitleOf } from '../common/trigger/select';
import { receive } from '../common/trigger/webhook';
import { provider } from './provider';

export class BillaBearTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'BillaBear Trigger',
		name: 'billaBearTrigger',
		icon: { light: 'file:../../icons/billabear.svg', dark: 'file:../../icons/billabear.dark.svg' },
		group: ['trigger'],
		version: [1.1],
		subtitle: subtitleOf(provider),
		description: 'Starts the workflow on BillaBear billing and subscription events',
		defaults: { name: 'BillaBear Trigger' },
		...triggerPanelOf(provider),
		inputs: [],
		outputs: outputsOf(provider),
		credentials: [{ name: 'billaBearApi', testedBy: 'billaBearApiTest' }],
		webhooks: [webhook],
		properties: webhookProperties(provider, {
			where: 'In BillaBear, open Developers > Webhooks > Manage Endpoints > Add endpoint and paste',
			caution:
				'an endpoint cannot be edited or deleted in BillaBear. Check the URL twice, and never paste the Test URL.',
			options: [
				currencyOption,
				lookUpOption(
					'Look Up Details',
					"Whether to add the customer's name and reference, a payment's currency and time, and a subscription's price. Needs the Base URL and API Key in the credential.",
				),
			],
		}),
	};

	methods = { credentialTest: { billaBearApiTest: credentialTestOf(provider) } };

	// An API key cannot manage BillaBear's endpoints, so there is nothing to create or delete.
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
