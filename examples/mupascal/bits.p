(* The functions on bits, `ord` and `chr`, and arithmetic that wraps and rounds down. *)
proc print_hex(n: integer);
  var place, digit: integer;
begin
  for place := 0 to 7 do
    digit := bitand(lsr(n, 28 - 4 * place), 15);
    if digit < 10 then
      print_char(chr(ord('0') + digit))
    else
      print_char(chr(ord('a') + digit - 10))
    end
  end;
  newline()
end;

var n: integer;

begin
  n := 2147483647; print_hex(n + 1);
  n := -256; print_hex(asr(n, 4)); print_hex(lsr(n, 4));
  print_hex(bitor(lsl(1, 16), bitnot(n)));
  n := -7; print_num(n div 2); print_char(' '); print_num(n mod 2); newline()
end.

(*<<
80000000
fffffff0
0ffffff0
000100ff
-4 1
>>*)
