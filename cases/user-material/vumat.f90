! Linear Drucker-Prager with no hardening, as a VUMAT.
!   props: E, nu, beta, psi (in degrees), d
!   state: the equivalent plastic strain
subroutine vumat(nblock, ndir, nshr, nstatev, nfieldv, nprops, lanneal, stepTime, totalTime, dt, cmname, &
                 coordMp, charLength, props, density, strainInc, relSpinInc, tempOld, stretchOld, defgradOld, &
                 fieldOld, stressOld, stateOld, enerInternOld, enerInelasOld, tempNew, stretchNew, defgradNew, &
                 fieldNew, stressNew, stateNew, enerInternNew, enerInelasNew)
  include 'vaba_param.inc'
  character(80) :: cmname
  dimension props(nprops), strainInc(nblock, ndir + nshr), stressOld(nblock, ndir + nshr), &
            stressNew(nblock, ndir + nshr), stateOld(nblock, nstatev), stateNew(nblock, nstatev), s(6)

  bulk = props(1)/(3*(1 - 2*props(2)))
  shear = props(1)/(2*(1 + props(2)))
  tanb = tan(props(3)*atan(1d0)/45)
  tanp = tan(props(4)*atan(1d0)/45)
  n = ndir + nshr

  do k = 1, nblock
    s(1:n) = stressOld(k, :) + 2*shear*strainInc(k, :)
    s(1:3) = s(1:3) + (bulk - 2*shear/3)*sum(strainInc(k, 1:3))
    p = -sum(s(1:3))/3
    s(1:3) = s(1:3) + p
    q = sqrt(1.5d0*sum(s(1:3)**2) + 3*sum(s(4:n)**2))

    ! The call at time 0 has to be elastic.
    flow = 0
    if (totalTime > 0) flow = max(0d0, (q - p*tanb - props(5))/(3*shear + bulk*tanb*tanp))
    if (3*shear*flow < q) then
      s(1:n) = s(1:n)*(1 - 3*shear*flow/q)
      p = p + bulk*tanp*flow
    else if (flow > 0) then
      s(1:n) = 0
      flow = q/(3*shear)
      if (tanp > 0) flow = -(p + props(5)/tanb)/(bulk*tanp)
      p = -props(5)/tanb
    end if
    s(1:3) = s(1:3) - p
    stressNew(k, :) = s(1:n)
    stateNew(k, 1) = stateOld(k, 1) + flow
  end do
end subroutine
