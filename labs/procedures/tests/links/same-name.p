(* Two procedures may have one name, but they need different symbols. *)
proc first();
  proc helper(); begin print_num(1) end;
begin helper() end;

proc second();
  proc helper(); begin print_num(2) end;
begin helper() end;

begin
  first(); second(); newline()
end.

(*<<
12
>>*)
