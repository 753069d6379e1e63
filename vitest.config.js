import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Generous limits: they catch hangs, and say nothing about speed.
  test: { include: ['test/**/*.test.ts'], testTimeout: 180_000, hookTimeout: 180_000 },
});
