// Preloaded into n8n. Its standard input closes when the parent dies, so even a test run that is
// killed leaves no n8n behind.
if (require('node:worker_threads').isMainThread) {
	process.stdin.on('end', () => process.kill(process.pid, 'SIGKILL'));
	process.stdin.resume().unref?.();
}
