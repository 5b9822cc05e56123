(* Lists of labels, if-expressions and a `local` block, which the course's compiler lacks. *)
proc days_in(month, year: integer): integer;
begin
  case month of
    4, 6, 9, 11: return 30
  | 2:
      local var leap: boolean; in
        leap := if year mod 100 = 0 then year mod 400 = 0 else year mod 4 = 0;
        return if leap then 29 else 28
      end
  else
    return 31
  end
end;

proc report(year: integer);
  var month, days: integer;
begin
  days := 0;
  for month := 1 to 12 do days := days + days_in(month, year) end;
  print_num(year); print_string(": "); print_num(days); newline()
end;

begin
  report(1900); report(2000); report(2023); report(2024)
end.

(*<<
1900: 365
2000: 366
2023: 365
2024: 366
>>*)
