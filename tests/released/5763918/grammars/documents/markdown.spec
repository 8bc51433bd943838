# Bits

Only the content says that this is Markdown.

```abnf
bits = 1*( "o" / "i" )
```
