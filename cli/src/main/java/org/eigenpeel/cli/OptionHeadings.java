package org.eigenpeel.cli;

import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.OptionSpec;

/** Lists a command's options under headings: the common ones first, and the rest by the class that declares them. */
final class OptionHeadings implements IHelpSectionRenderer {
    private static final int FEWEST_TO_GROUP = 12;

    @Override
    public String render(Help help) {
        List<OptionSpec> options = help.commandSpec().options().stream()
                .filter(option -> !option.hidden())
                .toList();
        if (options.size() < FEWEST_TO_GROUP) {
            return help.optionList();
        }
        List<String> common = List.of(
                "--to",
                "-k",
                "--variance",
                "--scale",
                "--out",
                "--scores",
                "--label",
                "--missing",
                "--exclude",
                "--whiten",
                "--inverse");
        Map<String, List<OptionSpec>> groups = new LinkedHashMap<>();
        for (String heading :
                List.of("Common", "What to find", "What to write", "How to read", "How to solve", "Cluster", "Other")) {
            groups.put(heading, new ArrayList<>());
        }
        for (OptionSpec option : options) {
            String heading = common.contains(option.longestName()) ? "Common" : heading(option);
            groups.computeIfAbsent(heading, unlisted -> new ArrayList<>()).add(option);
        }
        groups.getOrDefault("Common", new ArrayList<>())
                .sort(Comparator.comparing(option -> common.indexOf(option.longestName())));
        StringBuilder text = new StringBuilder();
        groups.forEach((heading, members) -> {
            if (!members.isEmpty()) {
                text.append(help.createHeading("%n" + heading + ":%n"));
                text.append(help.optionListExcludingGroups(members));
            }
        });
        return text.toString();
    }

    private static String heading(OptionSpec option) {
        String owner = option.userObject() instanceof Member field
                ? field.getDeclaringClass().getSimpleName()
                : "";
        return switch (owner) {
            case "ProblemOptions" -> "What to find";
            case "OutputOptions", "JobOptions", "TransformCommand" -> "What to write";
            case "InputOptions" -> "How to read";
            case "MethodOptions", "ResourceOptions", "ThreadsOption", "FitCommand" -> "How to solve";
            case "ClusterOptions", "SubmitCommand" -> "Cluster";
            default -> "Other";
        };
    }
}
