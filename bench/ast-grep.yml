id: equal-js
language: js
rule: { pattern: 'assert_equal($A, $B, $M)' }
fix: assert($A === $B, $M)
---
id: true-js
language: js
rule: { pattern: assert_true($A) }
fix: assert($A)
---
id: equal-ts
language: ts
rule: { pattern: 'assert_equal($A, $B, $M)' }
fix: assert($A === $B, $M)
---
id: true-ts
language: ts
rule: { pattern: assert_true($A) }
fix: assert($A)
