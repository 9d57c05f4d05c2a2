import { definePlugin, type Plugin, type Reporter } from '@tensekit/kernel';
import { dotOf } from './graph/dot';
import { layOut } from './graph/layout';
import { picturesOf } from './graph/pictures';
import { pageOf } from './page/page';
import { waterfallPicture } from './waterfall/picture';

const html: Reporter = {
  id: 'html',
  title: 'One page that works offline, with graphs, timelines and explanations',
  extensions: ['.html', '.htm'],
  explains: true,
  render: pageOf,
};

const svg: Reporter = {
  id: 'svg',
  title: 'The counterexamples as a picture',
  extensions: ['.svg'],
  explains: true,
  render: (report) => waterfallPicture(report) ?? layOut(dotOf(picturesOf(report))),
};

const dot: Reporter = {
  id: 'dot',
  title: 'The counterexamples as a graph for Graphviz',
  extensions: ['.dot', '.gv'],
  explains: true,
  render: (report) => dotOf(picturesOf(report)),
};

export const htmlReport = (): Plugin => definePlugin({ name: '@tensekit/report-html', reporters: [html, svg, dot] });
