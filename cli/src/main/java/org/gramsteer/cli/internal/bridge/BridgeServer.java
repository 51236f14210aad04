package org.gramsteer.cli.internal.bridge;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.gramsteer.api.BadInputException;
import org.gramsteer.io.ProblemFile;
import org.gramsteer.io.internal.problem.ProblemReader;
import org.gramsteer.io.internal.problem.RecentTransfers;
import org.jspecify.annotations.Nullable;

/**
 * Answers requests until its input ends, which it does when Python ends in any way.
 *
 * <p>A request has an {@code id}, and what it does {@code ask}. Each runs on a thread of its own, and may be cancelled by
 * its id. Its replies have that id and an {@code event}: any number of {@code warning} and {@code progress}, and then one
 * of {@code done}, {@code bad-input} and {@code failed}. A solve or a prepared problem is held under its id until that is among the
 * {@code released} of a later request.
 */
public final class BridgeServer {
    /** What comes before this line, such as the banner of a script that wraps Java, is no message. */
    private static final String GREETING = "\ngramsteer is ready\n";

    /** Time for an interrupted request to remove a half-written file. */
    private static final int SECONDS_TO_TIDY_UP = 1;

    private static final int DEEPEST_CAUSE = 20;

    private final Commands commands;
    private final DataOutputStream out;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final RecentTransfers transfers = new RecentTransfers();
    private final Map<Long, Call> calls = new ConcurrentHashMap<>();
    private final Map<Long, HeldResult> results = new ConcurrentHashMap<>();
    private final Map<Long, HeldProblem> problems = new ConcurrentHashMap<>();
    private final Map<Long, HeldAnalysis> analyses = new ConcurrentHashMap<>();

    public BridgeServer(Commands commands, OutputStream out) {
        this.commands = commands;
        this.out = new DataOutputStream(new BufferedOutputStream(out));
    }

    /** Says which keys and options there are, and then serves. Requests may still be running when this returns. */
    public void serve(InputStream requests) throws IOException, InterruptedException {
        out.write(GREETING.getBytes(US_ASCII));
        Map<String, Object> options = new LinkedHashMap<>();
        for (String command : List.of("solve", "batch", "prepare", "simulate", "gramian")) {
            options.put(command, commands.options(command));
        }
        new BridgeMessage(Map.of("keys", ProblemReader.KEYS, "options", options)).write(out);
        var in = new DataInputStream(new BufferedInputStream(requests));
        try {
            while (true) {
                accept(BridgeMessage.read(in));
            }
        } catch (EOFException end) {
            threads.shutdownNow();
            boolean unused = threads.awaitTermination(SECONDS_TO_TIDY_UP, TimeUnit.SECONDS);
        }
    }

    private void accept(BridgeMessage request) {
        long id = request.number("id");
        if (request.fields().get("released") instanceof List<?> released) {
            for (Object held : released) {
                results.remove(held);
                problems.remove(held);
                analyses.remove(held);
            }
        }
        if (request.text("ask").equals("cancel")) {
            Optional.ofNullable(calls.get(id)).ifPresent(Call::cancel);
        } else {
            var call = new Call(id, request);
            calls.put(id, call);
            threads.execute(call);
        }
    }

    private static boolean isBadInput(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++, cause = cause.getCause()) {
            if (cause instanceof BadInputException) {
                return true;
            }
        }
        return false;
    }

    /** One request, from its arrival to its last reply. */
    private final class Call implements Runnable, Commands.Audience {
        private final long id;
        private final BridgeMessage request;
        private @Nullable Thread thread;
        private boolean cancelled;

        Call(long id, BridgeMessage request) {
            this.id = id;
            this.request = request;
        }

        @Override
        public void run() {
            runOn(Thread.currentThread());
            try {
                reply("done", answer());
            } catch (IOException | RuntimeException | Error failure) {
                say(isBadInput(failure) ? "bad-input" : "failed", commands.describe(failure));
            } finally {
                runOn(null);
                calls.remove(id);
            }
        }

        @Override
        public void warning(String message) {
            say("warning", message);
        }

        @Override
        public void progress(String line) {
            say("progress", line);
        }

        synchronized void cancel() {
            cancelled = true;
            if (thread != null) {
                thread.interrupt();
            }
        }

        /** A thread serves one call after another, so a late cancellation must not reach it. */
        private synchronized void runOn(@Nullable Thread current) {
            thread = current;
            if (cancelled) {
                cancel();
            }
        }

        private BridgeMessage answer() throws IOException {
            return switch (request.text("ask")) {
                case "solve" -> solve();
                case "batch" -> batch();
                case "prepare" -> prepare();
                case "step" -> step();
                case "outline" ->
                    HeldAnalysis.outline(new CommandRequest(request).problem().problemToSimulate());
                case "analyse" -> analyse();
                default -> {
                    HeldAnalysis analysis = analyses.get(request.number("result"));
                    yield analysis != null ? analysis.answer(request) : held().answer(request);
                }
            };
        }

        private BridgeMessage analyse() {
            var command = new CommandRequest(request);
            var analysis =
                    new HeldAnalysis(commands.analyse(command.arguments(), command.problem(), this), command.title());
            analyses.put(id, analysis);
            return analysis.summary();
        }

        private BridgeMessage prepare() {
            var problem = new HeldProblem(id, new CommandRequest(request), commands, this);
            problems.put(id, problem);
            return problem.names();
        }

        private BridgeMessage step() {
            HeldResult result = Objects.requireNonNull(
                            problems.get(request.number("problem")), "the problem was released")
                    .solve(id, request, this);
            BridgeMessage reply = StepReply.of(result.outcome().result(), request);
            results.put(id, result);
            return reply;
        }

        private BridgeMessage solve() throws IOException {
            var command = new CommandRequest(request);
            String title = command.title();
            var result = new HeldResult(
                    commands.solve(command.arguments(), () -> command.transfer(transfers), title, this), title);
            results.put(id, result);
            return result.summary();
        }

        private BridgeMessage batch() {
            var command = new CommandRequest(request);
            ProblemFile problem = command.problem();
            commands.batch(command.arguments(), problem, this);
            return new BridgeMessage(Map.of("subjects", problem.subjects().keySet(), "sweep", problem.isSweep()));
        }

        private HeldResult held() {
            return Objects.requireNonNull(results.get(request.number("result")), "the result was released");
        }

        private void say(String event, String text) {
            reply(event, new BridgeMessage(Map.of("text", text)));
        }

        private void reply(String event, BridgeMessage content) {
            Map<String, Object> fields = new LinkedHashMap<>(content.fields());
            fields.put("id", id);
            fields.put("event", event);
            synchronized (out) {
                try {
                    new BridgeMessage(fields, content.blocks()).write(out);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        }
    }
}
