package org.eigenpeel.formats.columns;

/**
 * A column as a format finds it.
 *
 * @param name empty when it has none
 */
public record Column(String name, Content content) {

    /** What a column holds. */
    public enum Content {
        NUMBERS("numbers"),
        TEXT("text"),
        MIXED("more text than numbers"),
        DATES("dates or times"),
        BOOLEANS("true or false"),
        NESTED("nested"),
        EMPTY("empty"),
        /** Row numbers that the file itself declares as such. */
        INDEX("row index");

        private final String description;

        Content(String description) {
            this.description = description;
        }

        public String description() {
            return description;
        }
    }
}
