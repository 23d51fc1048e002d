export { digitsFor, rateText, valueText } from '../../../model/valueText';
