// Starting n8n takes seconds on an idle machine, and minutes on a busy one.
jest.setTimeout(600_000);
