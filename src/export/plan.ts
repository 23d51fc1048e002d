import type { Engine } from '../engine/engine';
import { typedSkewText } from '../model/typedSkew';
import { csvJob } from './csvJob';
import type { ExportJob } from './job';
import { jsonJob } from './jsonJob';
import { mseedJob } from './mseed/mseedJob';
import type { ExportRequest } from './request';
import { wavJob } from './wavJob';

/** Plans an export of what has been scanned. It throws a sentence for the user if the request cannot be met. */
export function planExport(engine: Engine, request: ExportRequest): ExportJob {
  const job = jobFor(engine, request);
  const skew = typedSkewText(engine.recording(request.recording), request.clock);
  return skew ? { ...job, notices: [...job.notices, skew] } : job;
}

function jobFor(engine: Engine, request: ExportRequest): ExportJob {
  const { options } = request;
  if (options.kind === 'mseed') return mseedJob(engine, { ...request, options });
  if (options.kind === 'wav') return wavJob(engine, { ...request, options });
  return (options.kind === 'csv' ? csvJob : jsonJob)(engine, request, options.name);
}
