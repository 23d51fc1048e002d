import { expect, test } from 'vitest';
import { commandHelp, parseCall } from '../../src/cli/parseCall';

const command = {
  usage: 'PATH [flags]',
  about: 'Does a thing.',
  flags: {
    channel: { value: 'ID', many: true, help: 'a channel' },
    cut: { value: 'SECONDS', help: 'a length', group: 'For files' },
    'no-cut': { help: 'no length', group: 'For files' },
  },
};
const parse = (line) => parseCall('try', command, line.split(' '));

test.each([
  ['card --channel -x --channel=--cut', 'card', { channel: '--cut' }, ['-x', '--cut']],
  ['--cut=5 - --no-cut', '-', { cut: '5', 'no-cut': '' }, undefined],
  ['--cut= -- --no-cut', '--no-cut', { cut: '' }, undefined],
])('%s is understood', (line, path, flags, channels) => {
  const call = parse(line);
  expect([call.path, Object.fromEntries(call.flags), call.lists.get('channel')]).toEqual([path, flags, channels]);
});

test.each([
  ['card --cut', '--cut needs a value: --cut SECONDS.'],
  ['card --channel --cut=5', '--channel needs a value: --channel ID.'],
  ['card --cut 1 --cut 2', '--cut was given twice.'],
  ['card --no-cut=1', 'try has no flag --no-cut=1. Its flags are --channel, --cut, --no-cut and --help.'],
  ['one two', 'try takes one folder or file, but got 2.'],
])('%s is refused', (line, message) => expect(() => parse(line)).toThrow(message));

test("a command's help lists its own flags, by group", () =>
  expect(commandHelp('try', command)).toMatch(
    /^Usage: tracedrop try PATH \[flags\]\s+Does a thing\.\s+Flags:\s+--channel <ID> +a channel\s+For files:\s+--cut .*\s+--no-cut +no length\n$/,
  ));
