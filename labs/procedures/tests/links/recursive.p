(* A nested procedure that calls itself passes on its own static link. *)
proc power(base, n: integer): integer;
  proc go(k: integer): integer;
  begin if k = 0 then return 1 else return base * go(k - 1) end end;
begin return go(n) end;

begin
  print_num(power(3, 4)); newline()
end.

(*<<
81
>>*)
