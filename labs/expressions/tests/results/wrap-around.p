(* Integers have 32 bits. Leave the arithmetic to the machine. *)
begin
  big := 2147483647;
  print big + 1; print 65536 * 65536; print -big - 2; newline
end.

(*<<
 -2147483648 0 2147483647
>>*)
