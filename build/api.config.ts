import { defineConfig } from 'vite';
import { kernels } from './kernels.ts';

/** What `import 'tracedrop'` loads. `tsconfig.api.json` puts its declarations beside it. */
export default defineConfig({
  publicDir: false,
  plugins: [kernels()],
  ssr: { noExternal: true },
  build: {
    ssr: 'src/api/index.ts',
    outDir: 'dist/api',
    target: 'node20',
    rolldownOptions: { checks: { pluginTimings: false }, output: { codeSplitting: false } },
  },
});
