"""Messages for text that would be right in Haskell or ML. They name the habit, not the token it trips on."""
