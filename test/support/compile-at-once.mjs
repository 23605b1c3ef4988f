import { BuildContext } from 'mortise';

BuildContext.compileAfter = 0;
