(* A function that reaches its end stops the program, with ERROR E_RETURN 0. *)
proc half(n: integer): integer;
begin if n mod 2 = 0 then return n div 2 end end;

begin
  print_num(half(8)); newline();
  print_num(half(7)); newline()
end.

(*<<
4
Runtime error: function failed to return a result
>>*)
