package org.eigenpeel.formats.columns;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What the name of a row or a column suggests. A hint is acted on only where the numbers agree with it. */
public final class NameHints {
    private static final int LONGEST = 40;
    private static final Set<String> TOTALS = words("total totals subtotal subtotals grandtotal");
    private static final Set<String> SUMS =
            words("sum sums all overall summe gesamt insgesamt suma somme totale totaal итого 合计 合計");
    private static final Set<String> MEANS = words("mean means average avg mittelwert moyenne media");
    private static final Set<String> STATISTICS =
            words("median std sd stdev stddev deviation variance var min minimum max maximum count n sem se range");
    private static final Set<String> IDS = words(
            "id ids uid key index idx code zip zipcode postcode postal plz fips ssn phone entrez entrezid geneid taxid userid");
    private static final Set<String> ROW_NAMES = words(
            "sample samples name names label gene genes probe probeset feature features otu subject patient variable wavelength wavenumber mz year");

    private NameHints() {}

    /** What a row's name says that it holds. */
    public enum Summary {
        NONE,
        /** The name says "total", which no sample is called. */
        TOTAL,
        SUM,
        MEAN,
        OTHER_STATISTIC
    }

    public static Summary summary(String name) {
        List<String> words = split(name);
        if (words.isEmpty()) {
            return Summary.NONE;
        }
        String last = words.get(words.size() - 1);
        if (!Collections.disjoint(TOTALS, words)) {
            return Summary.TOTAL;
        }
        if (words.size() > 3) {
            return Summary.NONE;
        }
        if (SUMS.contains(words.get(0)) || SUMS.contains(last)) {
            return Summary.SUM;
        }
        if (MEANS.contains(words.get(0)) || MEANS.contains(last)) {
            return Summary.MEAN;
        }
        return STATISTICS.contains(last) || words.get(0).equals("std") ? Summary.OTHER_STATISTIC : Summary.NONE;
    }

    /** Whether the name is like {@code sample_id}, {@code PatientID} or {@code zip}. */
    public static boolean isId(String name) {
        List<String> words = split(name);
        return !words.isEmpty()
                && (IDS.contains(words.get(words.size() - 1)) || (words.get(0).equals("id") && !hasDigit(name)));
    }

    /** Whether the name is one that stands over the names of the rows, such as {@code gene}. */
    public static boolean namesRows(String name) {
        return isId(name) || ROW_NAMES.contains(String.join(" ", split(name)));
    }

    /** Whether two names are built alike, as {@code S1} and {@code S20} are. */
    static boolean alike(String one, String other) {
        return pattern(one).equals(pattern(other));
    }

    /** The words of a short name in lower case, cut at punctuation and at camelCase's capitals. */
    static List<String> split(String name) {
        List<String> words = new ArrayList<>();
        for (int from = 0, at = 0; at <= name.length() && name.length() <= LONGEST; at++) {
            boolean inWord = at < name.length() && Character.isLetterOrDigit(name.charAt(at));
            if (!inWord
                    || (at > from
                            && Character.isUpperCase(name.charAt(at))
                            && Character.isLowerCase(name.charAt(at - 1)))) {
                if (at > from) {
                    words.add(name.substring(from, at).toLowerCase(Locale.ROOT));
                }
                from = inWord ? at : at + 1;
            }
        }
        return words;
    }

    private static boolean hasDigit(String name) {
        return name.chars().anyMatch(Character::isDigit);
    }

    private static String pattern(String name) {
        return name.replaceAll("\\p{Lu}+", "A").replaceAll("\\p{Ll}+", "a").replaceAll("\\d+", "9");
    }

    private static Set<String> words(String list) {
        return Set.of(list.split(" ", -1));
    }
}
