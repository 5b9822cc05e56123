begin
  state := 0; n := 1101;
  repeat
    case state * 2 + n mod 10 of
      0, 3: state := 0 | 1, 4: state := 1 | 2, 5: state := 2
    end;
    print state; n := n div 10
  until (n = 0) or (100 div n < 0);
  newline
end.

(*<<
 1 2 2 2
>>*)
