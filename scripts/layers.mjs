import { posix, relative, sep } from 'node:path';

/** Oxlint rules that hold the layers of docs/architecture.md. */

/** Stands for the files that lie directly in a folder. */
const FILES = '*';

/** The parts of a folder, lowest first. A part imports only those before it; parts in brackets not each other. */
const LAYERS = {
  src: ['model', ['io', 'signal'], 'parsers', 'engine', 'analysis', 'health', 'export', 'workers', 'api', 'cli', 'app'],
  'src/engine': ['runs', 'pool', 'read', 'scanCache', 'scan', 'catalogue', 'equations', 'hosted', FILES],
  'src/app': ['widgets', 'core', 'plot', 'features', 'shell', FILES],
  'src/app/core': [
    'base',
    'controls',
    'engine',
    'library',
    'view',
    'analysis',
    'routing',
    'layout',
    'places',
    'opening',
    'follow',
    'events',
    'alarms',
    'campaign',
  ],
  'src/app/plot': ['pictures', 'charts', 'lanes'],
};

/** Imports that are refused although they do not point upward. */
const BANS = [
  { from: /^src\/(?!parsers\/)/, to: /^src\/parsers\/[^/]+\//, why: 'Only src/parsers knows a format.' },
  {
    from: /^src\/app\//,
    to: /^src\/(parsers|engine|api|cli|analysis\/run|workers(?!\/(protocol|worker|offline\/release)$))(\/|$)/,
    why: 'The page reaches this only through src/workers/protocol.ts.',
  },
  {
    from: /^src\/app\//,
    to: /^src\/(analysis\/table|workers\/worker)$/,
    allowsTypes: true,
    why: 'Use `import type`, or the page would hold the code of its workers.',
  },
];

/** Why a file may not import another. Both are paths from the root. */
function importProblem(from, to, isType) {
  const ban = BANS.find((one) => one.from.test(from) && one.to.test(to) && !(isType && one.allowsTypes));
  if (ban) return ban.why;
  const paths = [from.split('/'), to.split('/')];
  const depth = paths[0].findIndex((name, i) => name !== paths[1][i]);
  const folder = paths[0].slice(0, depth).join('/');
  if (folder === 'src/app/features')
    return 'A feature never imports another. Move what they share to core or plot, or let the shell join them.';
  const layers = LAYERS[folder];
  const parts = paths.map((path) => (path.length > depth + 1 ? path[depth] : FILES));
  if (!layers || parts[0] === parts[1]) return undefined;
  const ranks = parts.map((part) => layers.findIndex((layer) => [layer].flat().includes(part)));
  if (ranks.includes(-1)) return `${folder}/${parts[ranks.indexOf(-1)]} needs a place in scripts/layers.mjs.`;
  if (ranks[0] > ranks[1]) return undefined;
  return `Imports point one way: ${posix.dirname(from)} may not import ${posix.dirname(to)}. See scripts/layers.mjs.`;
}

function pathOf({ cwd, filename }) {
  return relative(cwd, filename).replaceAll(sep, '/');
}

function targetOf(context, source) {
  if (!String(source?.value).startsWith('.')) return undefined;
  return posix.join(posix.dirname(pathOf(context)), source.value);
}

const imports = {
  create(context) {
    const check = ({ source, importKind }) => {
      const target = targetOf(context, source);
      const message = target && importProblem(pathOf(context), target, importKind === 'type');
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};

const stores = {
  create(context) {
    const foreign = new Set();
    return {
      ImportDeclaration({ source, specifiers }) {
        const target = targetOf(context, source);
        if (target && posix.dirname(target) !== posix.dirname(pathOf(context)))
          for (const { local } of specifiers) foreign.add(local.name);
      },
      MemberExpression(node) {
        if (node.property.name === 'setState' && foreign.has(node.object.name))
          context.report({ node, message: `Only its own folder writes ${node.object.name}. Export an action there.` });
      },
    };
  },
};

export default { meta: { name: 'layers' }, rules: { imports, stores } };
