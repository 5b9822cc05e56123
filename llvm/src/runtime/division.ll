; Division that rounds down, included once for each width iN.
; `sdiv` is undefined for a divisor of zero, and for the least integer divided by -1.

define iN @keiko.div.iN(iN %a, iN %b, i32 %line) {
entry:
  %nonzero = icmp ne iN %b, 0
  call void @keiko.require(i1 %nonzero, i8* $"DIV or MOD by zero", i32 %line)
  %minus_one = icmp eq iN %b, -1
  br i1 %minus_one, label %negate, label %divide
negate:
  %negated = sub iN 0, %a
  ret iN %negated
divide:
  %truncated = sdiv iN %a, %b
  %remainder = srem iN %a, %b
  %high = call i1 @keiko.rounded_up.iN(iN %remainder, iN %b)
  %excess = zext i1 %high to iN
  %quotient = sub iN %truncated, %excess
  ret iN %quotient
}

define iN @keiko.mod.iN(iN %a, iN %b, i32 %line) {
entry:
  %nonzero = icmp ne iN %b, 0
  call void @keiko.require(i1 %nonzero, i8* $"DIV or MOD by zero", i32 %line)
  %minus_one = icmp eq iN %b, -1
  %divisor = select i1 %minus_one, iN 1, iN %b
  %remainder = srem iN %a, %divisor
  %high = call i1 @keiko.rounded_up.iN(iN %remainder, iN %b)
  %shortfall = select i1 %high, iN %b, iN 0
  %modulus = add iN %remainder, %shortfall
  ret iN %modulus
}

; Truncation rounded up if it left a remainder whose sign is not the divisor's.
define i1 @keiko.rounded_up.iN(iN %remainder, iN %divisor) {
entry:
  %positive = icmp sgt iN %divisor, 0
  %below = icmp slt iN %remainder, 0
  %above = icmp sgt iN %remainder, 0
  %differs = select i1 %positive, i1 %below, i1 %above
  ret i1 %differs
}
