\ The subproblem of stage 3, sound variant, with H = 14.
\ Row r5 is the paper's (5), and so on. i is a stage, j < l are jobs, k is a machine.
\ C(i,j): when j ends. X(i,j,k): j is on k. W(i,j,l): one machine. Y(i,j,l): l goes first.
\ job 1: "Table"
\ job 2: "Chair"
\ stage 3: "Paint"
\   machine 1: "Booth A"
\   machine 2: "Booth B"
\ File written by HiGHS .lp file handler
min
 obj: -0.125 C(3,1) +0.625 X(3,1,1) +0.875 X(3,1,2) -0.375 C(3,2) +0.9375 X(3,2,1) +1.125 X(3,2,2) +1 Cmax 
st
 r2(3,1): +1 X(3,1,1) +1 X(3,1,2) = +1
 r2(3,2): +1 X(3,2,1) +1 X(3,2,2) = +1
 r5(3,1,2): +1 C(3,1) -5 X(3,1,1) -7 X(3,1,2) -1 C(3,2) -14 Y(3,1,2) >= -14
 r6(3,1,2): -1 C(3,1) +1 C(3,2) -2.5 X(3,2,1) -3 X(3,2,2) +14 Y(3,1,2) -14 W(3,1,2) >= -14
 r7(3,1,2,1): -1 X(3,1,1) -1 X(3,2,1) +1 W(3,1,2) >= -1
 r7(3,1,2,2): -1 X(3,1,2) -1 X(3,2,2) +1 W(3,1,2) >= -1
 r3(3,1): +1 C(3,1) -5 X(3,1,1) -7 X(3,1,2) >= +0
 r3(3,2): +1 C(3,2) -2.5 X(3,2,1) -3 X(3,2,2) >= +0
 r1(1): -1 C(3,1) +1 Cmax >= +0
 r1(2): -1 C(3,2) +1 Cmax >= +0
 r20_25(3,1,2,1): -1 X(3,1,1) -1 X(3,2,1) -1 Y(3,1,2) >= -2
 r20_25(3,1,2,2): -1 X(3,1,2) -1 X(3,2,2) -1 Y(3,1,2) >= -2
bounds
 C(3,1) <= 14
 X(3,1,1) <= 1
 X(3,1,2) <= 1
 C(3,2) <= 14
 X(3,2,1) <= 1
 X(3,2,2) <= 1
 Y(3,1,2) <= 1
 W(3,1,2) <= 1
 Cmax <= 14
binary
 X(3,1,1)
 X(3,1,2)
 X(3,2,1)
 X(3,2,2)
 Y(3,1,2)
 W(3,1,2)
end
