#1=2 #<depth>=[3**2 MOD 4]
#2=#1*SIN[30]+ATAN[1]/[2]
G1 X#2 Y[-#1/4] Z-#<depth> ; cut
G0 X1
G6.2 P3 K0 X0
K1 X2
K2 X4
K3
K4
K5
