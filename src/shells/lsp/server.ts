import { fileURLToPath } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  DidChangeWatchedFilesNotification,
  MessageType,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
  createConnection,
} from 'vscode-languageserver/node';
import { LANGUAGES, isSourceFile, loadLanguagesOf } from '../../languages';
import { SourceError, UsageError, messageOf } from '../../model/errors';
import { CONFIG_NAME } from '../../model/options';
import { emptyPlan, type Plan } from '../../model/plan';
import { LiveProject } from '../../run/live';
import type { Project, ProjectSetup } from '../../run/project';
import { packageVersion } from '../../system/package';
import { ACTION_KINDS, actionsFor, diagnosticFor } from './actions';

const TYPING_PAUSE_MS = 100;
const WATCHED = `**/{${[
  `*.{${LANGUAGES.flatMap(({ extensions }) => extensions.map((one) => one.slice(1))).join()}}`,
  CONFIG_NAME,
  ...LANGUAGES.flatMap(({ projectFiles }) => projectFiles),
].join()}}`;
const EXTENSIONS = new Map(LANGUAGES.flatMap(({ editorIds }) => Object.entries(editorIds)));

/** A buffer that was never saved has no extension, only a language. */
function pathOf({ uri, languageId }: TextDocument): string | undefined {
  const path = uri.startsWith('file:') ? fileURLToPath(uri) : 'untitled';
  if (isSourceFile(path)) return path;
  const extension = EXTENSIONS.get(languageId);
  return extension && path + extension;
}

export function startServer(setup: ProjectSetup): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const project = new LiveProject(setup);
  const plans = new WeakMap<TextDocument, { text: string; project: Project; plan: Plan }>();
  const pending = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let lastComplaint: string | undefined;
  let canWatch = false;

  function makePlan(document: TextDocument): Plan {
    const text = document.getText();
    try {
      const path = pathOf(document);
      return path ? project.plan(text, path) : emptyPlan(text);
    } catch (error) {
      // A half-typed buffer is the normal state of a file in an editor.
      if (error instanceof UsageError && error.message !== lastComplaint) {
        lastComplaint = error.message;
        void connection.sendNotification(ShowMessageNotification.type, {
          type: MessageType.Error,
          message: `nose2assert: ${error.message}`,
        });
      } else if (!(error instanceof SourceError && error.position)) {
        connection.console.warn(messageOf(error));
      }
      return emptyPlan(text);
    }
  }

  function planFor(document: TextDocument): Plan {
    const current = project.current();
    const known = plans.get(document);
    if (known?.text === document.getText() && known.project === current) return known.plan;
    const plan = makePlan(document);
    plans.set(document, { text: document.getText(), project: current, plan });
    return plan;
  }

  /** Parsing the result costs as much again, so it waits for a pause in typing and never holds up an action. */
  function verifiedPlanFor(document: TextDocument): Plan {
    const plan = planFor(document);
    try {
      plan.convert();
      return plan;
    } catch (error) {
      connection.console.error(messageOf(error));
      return (plans.get(document)!.plan = emptyPlan(document.getText()));
    }
  }

  const loadFor = (open: TextDocument[]): Promise<void> =>
    loadLanguagesOf(open.flatMap((document) => pathOf(document) ?? [])).catch((error: unknown) =>
      connection.console.error(messageOf(error)),
    );

  async function publish(): Promise<void> {
    await loadFor(documents.all());
    for (const document of documents.all().filter(({ uri }) => pending.has(uri))) {
      const diagnostics = verifiedPlanFor(document).findings.map((finding) =>
        diagnosticFor(document, finding),
      );
      void connection.sendDiagnostics({
        uri: document.uri,
        version: document.version,
        diagnostics,
      });
    }
    pending.clear();
  }

  function schedule(changed: TextDocument[]): void {
    for (const { uri } of changed) pending.add(uri);
    clearTimeout(timer);
    timer = setTimeout(() => void publish(), TYPING_PAUSE_MS);
  }

  connection.onInitialize(({ capabilities }) => {
    canWatch = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false;
    return {
      serverInfo: { name: 'nose2assert', version: packageVersion() },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        codeActionProvider: { codeActionKinds: ACTION_KINDS },
      },
    };
  });
  connection.onInitialized(() => {
    // Without a watcher, changes are still noticed at the next edit, save or request.
    if (canWatch)
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED }] })
        .catch(() => undefined);
  });
  const refresh = (): void => {
    project.recheckSoon();
    schedule(documents.all());
  };
  connection.onDidChangeWatchedFiles(refresh);
  documents.onDidSave(refresh);
  documents.onDidChangeContent(({ document }) => schedule([document]));
  documents.onDidClose(
    ({ document }) => void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] }),
  );
  connection.onCodeAction(async (params) => {
    await loadFor(documents.all());
    const document = documents.get(params.textDocument.uri);
    return document ? actionsFor(document, planFor(document), params) : [];
  });
  documents.listen(connection);
  connection.listen();
}
