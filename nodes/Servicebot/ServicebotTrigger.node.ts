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
import { triggerPanelOf, webhookProperties } from '../common/trigger/description';
import { output } from '../common/trigger/execute';
import { lookUpOption, modeOption } from '../common/trigger/options';
import { prepare } from '../common/trigger/prepare';
import { outputsOf, subtitleOf } from '../common/trigger/select';
import { receive } from '../common/trigger/webhook';
import { provider } from './provider';
import { isManaged, register, unregister } from './registration';
import { waitingWebhook } from './waiting';

export class ServicebotTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Servicebot Trigger',
		name: 'servicebotTrigger',
		icon: {
			light: 'file:../../icons/servicebot.svg',
			dark: 'file:../../icons/servicebot.dark.svg',
		},
		group: ['trigger'],
		version: [1.1],
		subtitle: subtitleOf(provider),
		description: 'Starts the workflow on Servicebot subscription and billing events',
		defaults: { name: 'Servicebot Trigger' },
		...triggerPanelOf(provider),
		inputs: [],
		outputs: outputsOf(provider),
		credentials: [{ name: 'servicebotApi', testedBy: 'servicebotApiTest' }],
		webhooks: [waitingWebhook],
		properties: webhookProperties(provider, {
			where:
				'Turn on the option Register Webhook. Or, in Servicebot, open Integrations > Webhooks > Add endpoint, choose Asynchronous and paste',
			options: [
				modeOption,
				lookUpOption(
					'Look Up Details',
					"Whether to add the customer's email and name to events that lack them. Needs the admin login in the credential.",
				),
				{
					displayName: 'Register Webhook',
					name: 'registerWebhook',
					type: 'boolean',
					default: false,
					description:
						'Whether to add the endpoint to Servicebot on publishing, and remove it on unpublishing. Needs the admin login in the credential.',
				},
				{
					displayName: 'Wait for Workflow',
					name: 'waitForWorkflow',
					type: 'boolean',
					default: false,
					description:
						'Whether to reply only when the workflow has finished. On a synchronous endpoint the customer waits that long. Cannot be used with a secret in the URL.',
				},
			],
		}),
	};

	methods = { credentialTest: { servicebotApiTest: credentialTestOf(provider) } };

	// `create` compares with Servicebot's list itself, so it is safe to run on every start.
	webhookMethods = {
		default: {
			async checkExists(this: IHookFunctions): Promise<boolean> {
				return (await prepare(this, provider)) && !isManaged(this);
			},
			async create(this: IHookFunctions): Promise<boolean> {
				return await register(this);
			},
			async delete(this: IHookFunctions): Promise<boolean> {
				return await unregister(this);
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
