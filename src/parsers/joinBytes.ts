export { joinBytes } from '../io/joinBytes';
