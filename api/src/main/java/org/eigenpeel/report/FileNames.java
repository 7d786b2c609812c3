package org.eigenpeel.report;

import java.util.List;
import java.util.regex.Pattern;

/** Keeps the names of the user's folders out of a page that will be sent to others. */
record FileNames(List<String> inputs) {
    /** The folders of a path that is absolute or ends in an extension. A quoted name, such as 'km/h', is no path. */
    private static final String FOLDERS = "(?<![^\\s(])(?:(?:~|[A-Za-z]:)?[/\\\\][^\\s'\"]+[/\\\\]"
            + "|[^\\s'\"(]*[/\\\\](?=[^\\s/\\\\]+\\.[A-Za-z]\\w{0,7}\\b))";

    /** Empty for data in memory. */
    String title() {
        if (inputs.isEmpty()) {
            return "";
        }
        String first = inputs.get(0);
        return (first.equals("-")
                        ? "standard input"
                        : first.substring(folder(first).length()))
                + (inputs.size() > 1 ? " and " + (inputs.size() - 1) + " more" : "");
    }

    /** For a sentence, which may also name files that are not inputs. */
    String withoutFolders(String text) {
        if (text.indexOf('/') < 0 && text.indexOf('\\') < 0) {
            return text;
        }
        String rest = withoutInputFolders(text);
        return rest.indexOf('/') < 0 && rest.indexOf('\\') < 0
                ? rest
                : Pattern.compile(FOLDERS).matcher(rest).replaceAll("");
    }

    /** For a label, where a slash is more likely part of the data. These folders may have spaces in their names. */
    String withoutInputFolders(String text) {
        String rest = text;
        for (int i = 0; i < inputs.size() && (rest.indexOf('/') >= 0 || rest.indexOf('\\') >= 0); i++) {
            String input = inputs.get(i);
            rest = rest.replace(input, input.substring(folder(input).length()));
        }
        return rest;
    }

    private static String folder(String path) {
        int last = path.length() - 2;
        return path.substring(0, Math.max(path.lastIndexOf('/', last), path.lastIndexOf('\\', last)) + 1);
    }
}
