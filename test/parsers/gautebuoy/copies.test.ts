import { gautebuoy } from '../../../src/parsers/gautebuoy/format';
import { testFormat } from '../../support/formatSuite';
import { batch, batches, card, radio, shortened, textOf } from './fixtures';

const onCard = [...card(1, [batch(1, 39)]), ...card(2, batches(2, 2))];
const cardCut = {
  path: 'One/2.DAT',
  borders: [68, 72, 4164, 4232],
  expected(length) {
    const rest = length % 4164;
    const samples = 1024 * (1 + Math.floor(length / 4164)) + Math.max(0, Math.floor((rest - 68) / 4));
    return {
      samples: { hydrophone: samples, latitude: Math.ceil(samples / 1024) },
      findings: [length > 0 ? 'truncated' : 'missing-file'],
      absent: ['corrupt', 'checksum', 'gap', 'header'],
    };
  },
};
const indexCut = {
  path: 'One/2.IND',
  expected: (length) => ({ samples: { hydrophone: 3072 }, [length === 20 ? 'absent' : 'findings']: ['header'] }),
};

const byRadio = radio(7, batches(7, 2));
const radioText = textOf(byRadio[0].bytes);
const second = radioText.lastIndexOf('R');
const radioCut = {
  path: 'One/7.DTT',
  borders: [second - 1, second, radioText.indexOf('\n', second)],
  expected(length) {
    // The checksum vouches for a batch's last number, line end or not.
    const whole = [second - 1, second, radioText.length - 1].includes(length);
    const lines = radioText
      .slice(0, length)
      .split('\n')
      .slice(0, whole ? undefined : -1);
    return {
      samples: { hydrophone: lines.filter((line) => /^\d/.test(line)).length },
      findings: whole || length === 0 ? [] : ['truncated'],
      absent: ['corrupt', 'checksum', 'gap', ...(whole ? ['truncated'] : [])],
    };
  },
};

const troubled = batches(3, 6, { 0: { stampUs: 5e6, status: 0 }, 3: { checksum: 1 } });

testFormat(
  gautebuoy,
  {},
  {
    card: { files: onCard, cuts: [cardCut, indexCut] },
    radio: { files: byRadio, cuts: [radioCut] },
    mixed: {
      files: [...card(3, troubled.slice(0, 4)), ...radio(3, [shortened(troubled[5], 512), batch(3, 3), troubled[1]])],
    },
  },
);
