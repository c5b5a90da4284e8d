import type { Report } from '../diagnostics/diagnostic.ts';
import { findSources, type Sources } from '../source/find.ts';
import { type History, readHistory } from '../source/history.ts';
import { ownFolders, type Project } from './project.ts';

export interface Content {
  sources: Sources;
  history: History;
}

/** @param known The git history, if it has been read already. */
export async function findContent(project: Project, report: Report, known?: History): Promise<Content> {
  const { root, includeRoots, config } = project;
  const [history, sources] = await Promise.all([
    known ?? readHistory(root, report),
    findSources(root, { skip: ownFolders(project), exclude: config.exclude, includeRoots }, report),
  ]);
  return { sources, history };
}
